package dev.bitloom.query.fuzz;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Writes queries over the tables {@code t} and {@code u}, whose columns are alike, with joins, subqueries, set operations
 * and windows. Each relation that it makes has the columns {@code a} and {@code b} (numbers), {@code c} (text, or a nested
 * value made of it) and {@code o}, so relations nest freely.
 */
final class RandomRelations {
    private static final List<String> NUMBERS = List.of(
            "k",
            "k",
            "k",
            "n",
            "n",
            "id",
            "i8",
            "i16",
            "i32",
            "i64",
            "u8",
            "u64",
            "d4",
            "id % 50",
            "n // 3",
            "k * 1000000007::BIGINT");
    private static final List<String> FRAMES =
            List.of("UNBOUNDED PRECEDING", "$p PRECEDING", "CURRENT ROW", "$q FOLLOWING", "UNBOUNDED FOLLOWING");

    private final SplittableRandom random;
    private final RandomExpression parts;
    private final boolean large;
    // Whether the table has several row groups, each of which a wide relation then reads.
    private final boolean huge;
    // How a text becomes a value of c.
    private final String label;
    private int names;

    RandomRelations(SplittableRandom random, RandomTable table) {
        this.random = random;
        parts = new RandomExpression(random, table);
        large = table.rows > 1500;
        huge = table.rows > 100_000;
        label = random.nextInt(4) > 0
                ? "@"
                : pick("[@, 'x']", "{'text': @, 'size': length(@)}", "CASE WHEN @ <> '' THEN [{'t': @}] END");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String label(String text) {
        return label.replace("@", text);
    }

    private String fill(String template) {
        return parts.fill(template, 0);
    }

    RandomQuery query() {
        String rows = relation(random.nextInt(1, 4), null, true);
        String sql = switch (random.nextInt(7)) {
            case 3 -> random.nextBoolean() ? rows : bestOfEach();
            case 0 ->
                "WITH w AS (" + rows
                        + ") SELECT count(*), sum(x.o), min(y.c) FROM w x JOIN (SELECT a, min(c) AS c FROM w GROUP BY a) y USING (a)";
            case 1 -> "SELECT c, count(*), count(b), max(a), sum(o) FROM (" + rows + ") GROUP BY c";
            case 2 ->
                "SELECT a, c, grouping(a, c), count(*), sum(o), count(DISTINCT b) FROM (" + rows + ") GROUP BY "
                        + pick("ROLLUP (a, c)", "CUBE (c, a)", "GROUPING SETS ((a), (c), ())", "c, ROLLUP (a)");
            default -> rows;
        };
        return new RandomQuery(sql, false, 1e-9, false);
    }

    /** Over a whole table, since rows are dropped early by their rank only from the second block on. */
    private String bestOfEach() {
        return "SELECT id, k FROM t QUALIFY " + pick("row_number", "rank") + "() OVER (PARTITION BY "
                + pick("k", "w", "b", "k, b") + " ORDER BY " + pick("n", "i64", "price", "s", "h", "id")
                + pick("", " DESC", " NULLS FIRST") + fill(", id) <= $p");
    }

    /** A relation may read the columns of an outer one. One that is not {@code wide} has few rows for any key. */
    private String relation(int depth, String outer, boolean wide) {
        if (depth <= 0) {
            return base(outer, wide);
        }
        String x = "r" + names++;
        return switch (random.nextInt(13)) {
            case 0, 1, 2, 3 -> join(x, depth, outer, wide);
            case 4, 5 ->
                "SELECT * FROM (" + relation(depth - 1, outer, wide) + ") " + x + " WHERE "
                        + pick("", "", "NOT ", fill("o % 3 = 0 OR ")) + test(x, depth);
            case 6 ->
                "SELECT a, b, c, (" + test(x, depth) + ")::INTEGER AS o FROM (" + relation(depth - 1, outer, wide)
                        + ") " + x;
            case 7 ->
                "SELECT a, " + scalar(x, depth) + " AS b, c, o FROM (" + relation(depth - 1, outer, wide) + ") " + x;
            case 8 ->
                "(" + relation(depth - 1, outer, wide) + ") "
                        + pick("UNION", "UNION ALL", "INTERSECT", "INTERSECT ALL", "EXCEPT", "EXCEPT ALL") + " ("
                        + relation(depth - 1, outer, wide) + ")";
            case 9 ->
                pick(
                                "SELECT a, max(b) AS b, min(c) AS c, count(*) AS o FROM (%s) GROUP BY a",
                                "SELECT min(a) AS a, count(b) AS b, max(c) AS c, count(*) AS o FROM (%s)",
                                "SELECT DISTINCT a, b, c, o %% 2 AS o FROM (%s)",
                                "SELECT DISTINCT ON (a) * FROM (%s) ORDER BY a, o DESC, b, c",
                                "SELECT * FROM (SELECT * FROM (%s) ORDER BY ALL LIMIT 9) WHERE o %% 2 = 0",
                                "SELECT * FROM (%s) ORDER BY ALL LIMIT 7 OFFSET 1")
                        .formatted(relation(depth - 1, outer, wide));
            default -> window(relation(depth - 1, outer, wide));
        };
    }

    private String base(String outer, boolean wide) {
        if (random.nextInt(25) == 0) {
            return pick(
                    "SELECT a, b, " + label("text")
                            + " AS c, o FROM (VALUES (1, 2, 'a', 3), (NULL, 0, '', 1), (2, NULL, NULL, 2), (1, 1, 'ab', 4)) v(a, b, text, o)",
                    "SELECT range % 7 AS a, range AS b, " + label("'a'") + " AS c, range AS o FROM range(40, -5, -3)");
        }
        String rows = "SELECT " + parts.pick(NUMBERS) + " AS a, "
                + (random.nextInt(9) == 0 ? "price" : parts.pick(NUMBERS)) + " AS b, "
                + label(pick("w", "w", "s", "left(s, 2)")) + " AS c, id AS o FROM " + pick("t", "u")
                + " WHERE "
                + pick("true", "true", "true", "id % 4 <> 1", fill("id < $p"), fill("k $c $j"), fill("w $c $s"))
                + (wide && !large
                        ? ""
                        : wide ? " AND id % 101 < " + (huge ? 15 : 30) : " AND id % 13 = 0 AND id < 900");
        String x = "r" + names++;
        return outer == null || random.nextInt(4) == 0
                ? rows
                : "SELECT * FROM (" + rows + ") " + x + " WHERE " + condition(x, outer);
    }

    private String condition(String x, String y) {
        String key = pick(
                "X.a = Y.a",
                "X.a = Y.a",
                "X.a = Y.b",
                "X.o = Y.o",
                "X.o = Y.a",
                "X.c = Y.c",
                "X.a = Y.a AND X.c = Y.c",
                "X.a IS NOT DISTINCT FROM Y.a",
                "X.o + 1 = Y.o",
                "X.b = Y.b");
        String more = pick(
                "X.o $c Y.o",
                "X.b $c Y.b",
                "X.o % 3 = 0",
                "Y.o % 2 = 0",
                "X.c $c Y.c",
                "Y.b IS NULL",
                "(X.o < 50 AND Y.a > 1 OR X.o > 90 AND Y.c = " + label("'a'") + ")");
        return fill(pick(
                        key,
                        key,
                        key + " AND " + more,
                        key + " AND " + more,
                        random.nextInt(3) == 0 ? key + " OR " + more : key,
                        random.nextInt(3) == 0 ? more : key))
                .replace("X.", x + ".")
                .replace("Y.", y + ".");
    }

    private String join(String x, int depth, String outer, boolean wide) {
        String y = "r" + names++;
        // DuckDB cannot run every outer join inside a correlated subquery.
        String kind = outer != null
                ? pick("", "", "LEFT", "SEMI", "ANTI")
                : pick("", "", "", "LEFT", "LEFT", "RIGHT", "FULL", "SEMI", "ANTI");
        boolean pairs = !kind.equals("SEMI") && !kind.equals("ANTI");
        boolean unique = random.nextInt(3) == 0;
        boolean leftWide = random.nextBoolean();
        String from = "(" + relation(depth - 1, outer, wide && (leftWide || unique)) + ") " + x + " " + kind + " JOIN ("
                + (unique ? base(null, wide) : relation(random.nextInt(depth), null, wide && !leftWide)) + ") " + y
                + (unique
                        ? pick(" USING (o)", " ON " + x + ".a = " + y + ".o", " USING (o, c)")
                        : " ON " + condition(x, y));
        String z = pairs && random.nextInt(3) == 0 ? "r" + names++ : null;
        if (z != null) {
            from += pick(" JOIN (", " LEFT JOIN (") + base(null, wide) + ") " + z + " ON " + z + ".o = " + pick(x, y)
                    + pick(".a", ".o");
        }
        Supplier<String> side = () -> pairs ? pick(x, y, z == null ? y : z) : x;
        String where = pick(
                "true",
                "true",
                side.get() + fill(".a $c $j"),
                side.get() + ".o IS NULL",
                pairs ? condition(y, x) : "true");
        String rows = "SELECT " + side.get() + ".a, " + side.get() + ".b, " + side.get() + ".c, " + side.get()
                + ".o FROM " + from + " WHERE " + where;
        return unique
                ? rows
                : "SELECT * FROM (SELECT a, b, c, sum(o)::BIGINT % 1000 + count(*) AS o FROM (" + rows
                        + ") GROUP BY ALL) ORDER BY o % 7, a, b, c LIMIT " + (wide ? 1500 : 60);
    }

    private String inner(String outer, int depth) {
        return "(" + relation(random.nextInt(depth), random.nextInt(3) == 0 ? null : outer, false) + ") r" + names++;
    }

    private String test(String x, int depth) {
        return switch (random.nextInt(7)) {
            case 0, 1 -> "EXISTS (SELECT 1 FROM " + inner(x, depth) + ")";
            case 2, 3 ->
                pick("a", "b", "o") + pick(" IN", " NOT IN") + " (SELECT " + pick("a", "b") + " FROM " + inner(x, depth)
                        + ")";
            case 4 ->
                random.nextBoolean()
                        ? "c NOT IN (SELECT c FROM " + inner(x, depth) + ")"
                        : "(a, c) IN (SELECT a, c FROM " + inner(null, depth) + ")";
            case 5 -> fill("a $c ") + pick("ANY", "ALL") + " (SELECT b FROM " + inner(x, depth) + ")";
            default -> fill("b $c ") + scalar(x, depth);
        };
    }

    private String scalar(String x, int depth) {
        return "("
                + pick(
                                "SELECT count(*) FROM %s",
                                "SELECT max(b) FROM %s",
                                "SELECT sum(o) + " + x + ".o FROM %s",
                                "SELECT count(DISTINCT c) FROM %s",
                                "SELECT a FROM %s ORDER BY a DESC LIMIT 1",
                                "SELECT min(o) FROM %s HAVING count(*) > 1",
                                "SELECT coalesce(min(a), -1) FROM %s")
                        .formatted(inner(x, depth))
                + ")";
    }

    /** Rows that tie in the whole order are equal, so the answer does not depend on which comes first. */
    private String window(String rows) {
        String partition = pick("", "PARTITION BY a ", "PARTITION BY c ", "PARTITION BY o % 5, a ");
        String direction = pick("", " DESC", " NULLS FIRST", " DESC NULLS FIRST");
        String total = "ORDER BY " + pick("o", "b", "c") + direction + ", a, b, c, o";
        int start = random.nextInt(4);
        String bounds =
                fill(" BETWEEN " + FRAMES.get(start) + " AND " + FRAMES.get(random.nextInt(Math.max(1, start), 5)));
        String aggregate = pick(
                "sum(o)",
                "count(b)",
                "count(*)",
                "min(a)",
                "max(b)",
                "avg(o)",
                "sum(o / 4)",
                "arg_max(o, o)",
                "covar_pop(o % 9, o % 5)",
                "median(o)",
                "quantile_disc(a, 0.3)",
                "var_pop(o % 100)",
                "sum(o) FILTER (WHERE a > 1)");
        String call = switch (random.nextInt(7)) {
            case 0 ->
                pick("rank()", "dense_rank()", "percent_rank()", "cume_dist()", "count(DISTINCT a)", aggregate)
                        + " OVER (" + partition + pick("", "ORDER BY b" + direction, "ORDER BY c, o") + ")";
            case 1 ->
                fill(pick(
                                "row_number()",
                                "ntile($p)",
                                "lag(b)",
                                "lead(b, $q, 0)",
                                "lag(b, $j IGNORE NULLS)",
                                "lead(o, o % 3)"))
                        + " OVER (" + partition + total + ")";
            case 2 ->
                fill(pick(
                                "first_value(b)",
                                "last_value(b)",
                                "nth_value(b, $q)",
                                "last_value(b IGNORE NULLS)",
                                "nth_value(a, $q IGNORE NULLS)"))
                        + " OVER (" + partition + total + " ROWS" + bounds + ")";
            case 3, 4 -> aggregate + " OVER (" + partition + total + " ROWS" + bounds + ")";
            case 5 ->
                aggregate + " OVER (" + partition + "ORDER BY nullif(o::BIGINT // 3, 4)" + direction
                        + pick(" RANGE", " RANGE", " GROUPS") + bounds + ")";
            default -> null;
        };
        return call == null
                ? "SELECT * FROM (" + rows + ") QUALIFY "
                        + pick(
                                "row_number() OVER (" + partition + total,
                                "rank() OVER (" + partition + "ORDER BY b" + direction)
                        + fill(") <= $q")
                : "SELECT a, "
                        + (call.matches("(avg|var|covar|median|percent|cume).*")
                                ? "floor(" + call + " * 1000 + 0.4321)"
                                : call)
                        + " AS b, c, o FROM (" + rows + ")";
    }
}
