# yaml-language-server: $schema=../../node_modules/jobpack/schema.json
flink: 2.2.0
main: com.example.orders.OrdersJob
dependencies:
  provided: # the cluster has these
    - org.apache.flink:flink-streaming-java
    - org.apache.flink:flink-clients
  compile: # these go into the jar
    # - org.apache.flink:flink-connector-kafka:5.0.0-2.2
