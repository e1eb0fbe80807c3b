-- A line "-- class name" labels the query below it. Ratios are averaged by class.
-- scan long_haul
SELECT count(*), avg(delay) FROM flights WHERE distance > 2000;
-- scan early_from_seattle
SELECT count(*), min(delay) FROM flights WHERE origin = 'SEA' AND delay < 0;
-- group by_month
SELECT extract(month FROM date) AS month, count(*), avg(delay) FROM flights GROUP BY month ORDER BY month;
-- group busiest_routes
SELECT origin, destination, count(*) AS n FROM flights GROUP BY origin, destination ORDER BY n DESC LIMIT 10;
-- top longest_delays
SELECT * FROM flights ORDER BY delay DESC LIMIT 10;
