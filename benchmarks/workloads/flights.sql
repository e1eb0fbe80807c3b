-- Table flights: 3 million flights, which benchmarks/fetch downloads. Each query follows a line "-- class name".
-- scan late_count
SELECT count(*) FROM flights WHERE delay > 60;
-- scan range_sum
SELECT sum(distance) FROM flights WHERE delay BETWEEN 0 AND 30;
-- scan one_airport
SELECT count(*), min(delay), max(delay), avg(delay) FROM flights WHERE origin = 'ORD';
-- scan either_end
SELECT count(*), sum(delay) FROM flights WHERE (origin IN ('SFO', 'LAX', 'SEA') OR destination = 'JFK') AND distance >= 1000;
-- scan one_week
SELECT count(*), avg(delay) FROM flights WHERE date >= TIMESTAMP '2001-03-05 00:00:00' AND date < TIMESTAMP '2001-03-12 00:00:00';
-- group by_origin
SELECT origin, count(*) AS n, avg(delay) FROM flights GROUP BY origin ORDER BY n DESC, origin LIMIT 10;
-- group by_route
SELECT origin, destination, count(*) AS n, avg(delay) FROM flights WHERE distance > 500 GROUP BY origin, destination ORDER BY n DESC, origin, destination LIMIT 10;
-- group by_hour
SELECT extract(hour FROM date) AS h, count(*), sum(CASE WHEN delay > 15 THEN 1 ELSE 0 END) FROM flights GROUP BY h ORDER BY h;
-- group reach
SELECT origin, count(DISTINCT destination) AS n FROM flights GROUP BY origin ORDER BY n DESC, origin LIMIT 10;
-- top worst
SELECT date, origin, destination, delay FROM flights ORDER BY delay DESC, date, origin, destination LIMIT 20;
