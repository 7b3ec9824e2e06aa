# yaml-language-server: $schema=../../node_modules/jobpack/schema.json
flink: 2.2.0
main: job.sql
dependencies:
  compile: # connectors and formats that the cluster lacks
    # - org.apache.flink:flink-sql-connector-kafka:5.0.0-2.2
