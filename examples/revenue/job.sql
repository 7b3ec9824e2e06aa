-- Adds up the revenue of each region, over a hundred made-up orders.
SET 'execution.runtime-mode' = 'batch';
SET 'pipeline.name' = 'Revenue by region';

CREATE TABLE orders (
  id INT,
  region AS CASE MOD(id, 2) WHEN 0 THEN 'north' ELSE 'south' END,
  cents AS 100 + id
) WITH (
  'connector' = 'datagen',
  'number-of-rows' = '100',
  'fields.id.kind' = 'sequence',
  'fields.id.start' = '1',
  'fields.id.end' = '100'
);

CREATE TABLE revenue (region STRING, cents INT) WITH ('connector' = 'print');

INSERT INTO revenue
SELECT region, SUM(cents) FROM orders GROUP BY region;
