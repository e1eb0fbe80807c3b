-- Table sales: five million rows in 50,000 groups.
-- window top_two
SELECT count(*), sum(amount), sum(id) FROM (SELECT *, row_number() OVER (PARTITION BY shop ORDER BY amount DESC, id) AS n FROM sales) WHERE n <= 2;
-- window running_sum
SELECT max(total), min(total) FROM (SELECT sum(amount) OVER (ORDER BY id) AS total FROM sales);
-- window running_sum_by_group
SELECT max(total), sum(total) FROM (SELECT sum(amount) OVER (PARTITION BY shop ORDER BY id) AS total FROM sales);
-- window moving_maximum
SELECT sum(most) FROM (SELECT max(amount) OVER (PARTITION BY shop % 100 ORDER BY id ROWS 1000 PRECEDING) AS most FROM sales);
