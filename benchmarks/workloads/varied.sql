-- Questions of many shapes on five TPC-H tables, as an analyst asks them once each.
-- group monthly_revenue
SELECT date_trunc('month', o_orderdate) AS month, count(*), sum(o_totalprice) FROM orders GROUP BY month ORDER BY month;
-- group busiest_clerks
SELECT o_clerk, count(*) AS n, max(o_totalprice) FROM orders GROUP BY o_clerk ORDER BY n DESC, o_clerk LIMIT 10;
-- join segments
SELECT c_mktsegment, o_orderpriority, avg(o_totalprice) FROM orders JOIN customer ON o_custkey = c_custkey GROUP BY ALL ORDER BY ALL;
-- join brands
SELECT p_brand, sum(l_extendedprice * (1 - l_discount)) AS revenue FROM lineitem JOIN part ON l_partkey = p_partkey WHERE l_shipmode = 'AIR' GROUP BY p_brand ORDER BY revenue DESC LIMIT 5;
-- join idle_customers
SELECT c_nationkey, count(*) FROM customer WHERE NOT EXISTS (SELECT 1 FROM orders WHERE o_custkey = c_custkey) GROUP BY c_nationkey ORDER BY c_nationkey;
-- join late_suppliers
SELECT s_name, count(*) AS n FROM lineitem JOIN supplier ON l_suppkey = s_suppkey WHERE l_receiptdate > l_commitdate + 60 GROUP BY s_name ORDER BY n DESC, s_name LIMIT 10;
-- join orders_of_each
SELECT n, count(*) FROM (SELECT count(o_orderkey) AS n FROM customer LEFT JOIN orders ON o_custkey = c_custkey GROUP BY c_custkey) GROUP BY n ORDER BY n;
-- window largest_of_each
SELECT count(*), sum(o_totalprice) FROM (SELECT o_totalprice, row_number() OVER (PARTITION BY o_custkey ORDER BY o_totalprice DESC, o_orderkey) AS n FROM orders) WHERE n = 1;
-- window growth
SELECT day, total - lag(total) OVER (ORDER BY day) FROM (SELECT o_orderdate AS day, sum(o_totalprice) AS total FROM orders GROUP BY day) ORDER BY day LIMIT 30;
-- text complaints
SELECT count(*) FROM orders WHERE o_comment LIKE '%express%deposits%';
-- text colours
SELECT split_part(p_name, ' ', 1) AS colour, count(*) AS n FROM part GROUP BY colour ORDER BY n DESC, colour LIMIT 10;
-- text area_codes
SELECT substring(c_phone, 1, 2) AS code, round(avg(c_acctbal), 2) FROM customer WHERE upper(c_mktsegment) <> 'MACHINERY' GROUP BY code ORDER BY code;
-- group buyers_by_year
SELECT year(o_orderdate) AS y, count(DISTINCT o_custkey) FROM orders GROUP BY y ORDER BY y;
-- group median_price
SELECT o_orderstatus, median(o_totalprice) FROM orders GROUP BY o_orderstatus ORDER BY o_orderstatus;
-- group subtotals
SELECT l_returnflag, l_shipmode, sum(l_quantity) FROM lineitem GROUP BY ROLLUP (l_returnflag, l_shipmode) ORDER BY ALL;
-- group size_bands
SELECT CASE WHEN p_size < 10 THEN 'small' WHEN p_size < 30 THEN 'medium' ELSE 'large' END AS band, count(*), min(p_retailprice) FROM part GROUP BY band ORDER BY band;
-- group large_orders
SELECT count(*) FROM (SELECT l_orderkey FROM lineitem GROUP BY l_orderkey HAVING sum(l_quantity) > 250);
-- scan above_average
SELECT count(*) FROM orders WHERE o_totalprice > (SELECT 2 * avg(o_totalprice) FROM orders);
-- scan one_order
SELECT * FROM lineitem WHERE l_orderkey = 3000000 ORDER BY l_linenumber;
-- set both_years
SELECT count(*) FROM (SELECT o_custkey FROM orders WHERE year(o_orderdate) = 1993 INTERSECT SELECT o_custkey FROM orders WHERE year(o_orderdate) = 1997);
-- top richest
SELECT c_name, c_address, c_acctbal FROM customer ORDER BY c_acctbal DESC, c_custkey LIMIT 20;
-- top dearest_lines
SELECT l_orderkey, l_linenumber, l_comment FROM lineitem ORDER BY l_extendedprice DESC, l_orderkey, l_linenumber LIMIT 10;
