-- Table hits: 2 million web requests. Each query follows a line "-- class name".
-- text rare_word
SELECT count(*) FROM hits WHERE URL LIKE '%forum%';
-- text after_filter
SELECT count(*), min(Referer) FROM hits WHERE Referer LIKE '%search%' AND MobilePhoneModel <> '';
-- text prefix
SELECT count(*) FROM hits WHERE URL LIKE 'https://%';
-- text any_case
SELECT count(*) FROM hits WHERE Title ILIKE '%москва%';
-- text not_empty
SELECT count(*) FROM hits WHERE Referer <> '';
-- text two_columns
SELECT count(*) FROM hits WHERE URL < Referer;
-- text lengths
SELECT OS, max(strlen(URL)), avg(strlen(Referer)) FROM hits GROUP BY OS ORDER BY OS;
-- text hosts
SELECT split_part(URL, '/', 3) AS host, count(*) AS n FROM hits GROUP BY host ORDER BY n DESC, host LIMIT 10;
-- text pattern
SELECT regexp_extract(URL, 'price_do=([0-9]+)', 1) AS price, count(*) AS n FROM hits GROUP BY price ORDER BY n DESC, price LIMIT 10;
-- top first_urls
SELECT URL FROM hits WHERE URL > 'http://m' ORDER BY URL LIMIT 10;
-- group by_referer
SELECT Referer, count(*) AS n FROM hits GROUP BY Referer ORDER BY n DESC, Referer LIMIT 10;
-- group pages_of_one_site
SELECT URL, Referer, count(*) AS n FROM hits WHERE CounterID = 70 GROUP BY ALL ORDER BY n DESC, URL, Referer LIMIT 10;
-- group distinct_urls
SELECT count(DISTINCT URL) FROM hits;
-- group by_user
SELECT UserID, sum(ResolutionWidth) AS total FROM hits GROUP BY UserID ORDER BY total DESC, UserID LIMIT 10;
-- group by_address_and_title
SELECT ClientIP, Title, count(*) AS n FROM hits GROUP BY ALL ORDER BY n DESC, ClientIP, Title LIMIT 10;
-- group users_by_os
SELECT OS, count(DISTINCT UserID) AS users FROM hits GROUP BY OS ORDER BY OS;
