-- Each needs many times the 256 MB that both engines get.
-- spill by_order_and_part
SELECT count(*), max(n), max(q) FROM (SELECT count(*) AS n, sum(l_quantity) AS q FROM lineitem GROUP BY l_orderkey, l_partkey);
-- spill by_comment
SELECT l_comment, count(*) AS n FROM lineitem GROUP BY l_comment ORDER BY n DESC, l_comment LIMIT 10;
-- spill sorted
SELECT * FROM lineitem ORDER BY l_extendedprice, l_orderkey, l_linenumber OFFSET 6001000;
