-- Kinds of query on which Bitloom is known to gain little or to lose, for `bitloom compare`.
-- text two_strings
SELECT count(*) FROM flights WHERE origin < destination;
-- group made_string
SELECT origin || '-' || destination AS route, count(*) AS n FROM flights GROUP BY route ORDER BY n DESC, route LIMIT 5;
-- group unique_strings
SELECT l_comment, count(*) AS n FROM lineitem GROUP BY l_comment ORDER BY n DESC, l_comment LIMIT 10;
-- top first_strings
SELECT l_comment FROM lineitem ORDER BY l_comment LIMIT 10;
-- top deep_offset
SELECT l_orderkey, l_extendedprice FROM lineitem ORDER BY l_extendedprice, l_orderkey LIMIT 10 OFFSET 500000;
-- top whole_sort
SELECT delay, distance FROM flights ORDER BY delay, distance;
