-- text one_word
SELECT count(*) FROM source WHERE line LIKE '%synchronized%';
-- text two_words
SELECT count(*) FROM source WHERE line LIKE '%throw new%Exception(%';
-- text imports
SELECT count(*) FROM source WHERE line LIKE 'import %';
-- text exact_line
SELECT count(*) FROM source WHERE line = '        return null;';
-- text any_case_word
SELECT count(*) FROM source WHERE line ILIKE '%todo%';
-- text declarations
SELECT count(*) FROM source WHERE regexp_matches(line, 'class [A-Z]\w+ extends');
-- text long_lines
SELECT file, count(*) AS n FROM source WHERE length(line) > 120 GROUP BY file ORDER BY n DESC, file LIMIT 10;
-- group commonest_lines
SELECT line, count(*) AS n FROM source GROUP BY line ORDER BY n DESC, line LIMIT 10;
-- group first_words
SELECT split_part(trim(line), ' ', 1) AS word, count(*) AS n FROM source GROUP BY word ORDER BY n DESC, word LIMIT 10;
-- group distinct_lines
SELECT count(DISTINCT line) FROM source;
-- top last_lines
SELECT line, file, number FROM source ORDER BY line DESC, file, number LIMIT 10;
-- top middle_lines
SELECT line FROM source ORDER BY line LIMIT 10 OFFSET 1000000;
