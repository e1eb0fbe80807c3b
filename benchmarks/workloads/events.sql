-- Table events: generated, 4,000,000 rows. Each query follows a line "-- class name".
-- scan with_nulls
SELECT count(amount), sum(region), count(*) FROM events WHERE region IS NOT NULL AND amount > 250;
-- scan skewed
SELECT count(*), sum(clicks) FROM events WHERE clicks >= 3;
-- scan key_range
SELECT count(*), min(visitor), max(visitor) FROM events WHERE visitor BETWEEN 1000000000000000000 AND 2000000000000000000;
-- scan doubles
SELECT count(*), avg(score) FROM events WHERE score < 0.25;
-- scan one_name
SELECT count(*), max(amount) FROM events WHERE name = 'user-4711@example.org';
-- group by_region
SELECT region, count(*), avg(amount), max(score) FROM events GROUP BY region ORDER BY region;
-- group by_name
SELECT name, count(*) AS n, sum(clicks) FROM events GROUP BY name ORDER BY n DESC, name LIMIT 10;
-- group by_visitor
SELECT visitor, count(*) AS n, max(amount) FROM events GROUP BY visitor ORDER BY n DESC, visitor LIMIT 10;
-- group names_by_region
SELECT region, count(DISTINCT name) FROM events GROUP BY region ORDER BY region;
-- top best_scores
SELECT visitor, name, score FROM events ORDER BY score DESC, visitor LIMIT 10;
-- text name_like
SELECT count(*) FROM events WHERE name LIKE '%-12%3@%';
