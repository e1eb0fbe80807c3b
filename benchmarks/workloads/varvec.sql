-- Filters and sums on columns whose chunks are VarVecs under the default policy.
-- scan many_clicks
SELECT count(*), sum(clicks) FROM events WHERE clicks >= 3;
-- scan clicks_between
SELECT count(*), sum(clicks) FROM events WHERE clicks BETWEEN 10 AND 1000;
-- scan few_clicks
SELECT sum(clicks) FROM events WHERE clicks < 100;
-- scan clicks_of_region
SELECT sum(clicks) FROM events WHERE region < 20;
-- scan most_clicks
SELECT min(clicks), max(clicks) FROM events WHERE region < 20;
-- scan some_clicks
SELECT count(*) FROM events WHERE clicks IN (1, 4, 9, 16, 25, 36);
-- group clicks_by_region
SELECT region, sum(clicks) FROM events GROUP BY region ORDER BY region;
