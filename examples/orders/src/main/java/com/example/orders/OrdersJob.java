package com.example.orders;

import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;

/** Adds up what each customer spends in each minute, over two minutes of made-up orders. */
public class OrdersJob {
  private static final String[] CUSTOMERS = {"north", "south", "west"};

  public static class Order {
    public String customer;
    public long cents;
    public long time;
  }

  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();

    DataStream<Order> orders =
        env.fromSource(
            new DataGeneratorSource<>(OrdersJob::orderAt, 120, Types.POJO(Order.class)),
            WatermarkStrategy.<Order>forMonotonousTimestamps().withTimestampAssigner((order, previous) -> order.time),
            "orders");

    orders
        .keyBy(order -> order.customer)
        .window(TumblingEventTimeWindows.of(Duration.ofMinutes(1)))
        .sum("cents")
        .map(total -> "minute " + total.time / 60_000 + ": " + total.customer + " spent " + total.cents + " cents")
        .print();

    env.execute("Spending by minute");
  }

  static Order orderAt(long second) {
    Order order = new Order();
    order.customer = CUSTOMERS[(int) (second % CUSTOMERS.length)];
    order.cents = 100 + second;
    order.time = second * 1000;
    return order;
  }
}
