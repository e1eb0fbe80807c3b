-- keys keys_300_000
SELECT few, sum(amount) AS total FROM keys GROUP BY few ORDER BY total DESC, few LIMIT 10;
-- keys keys_2_000_000
SELECT many, count(*) AS n, max(amount) FROM keys GROUP BY many ORDER BY n DESC, many LIMIT 10;
