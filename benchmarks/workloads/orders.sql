-- csv by_priority
SELECT o_orderpriority, count(*), sum(o_custkey) FROM orders GROUP BY ALL ORDER BY ALL;
-- csv special_requests
SELECT count(*) FROM orders WHERE o_comment LIKE '%special%requests%';
