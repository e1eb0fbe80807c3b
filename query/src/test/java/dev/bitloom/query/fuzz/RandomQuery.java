package dev.bitloom.query.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random query, and how its answers are to be compared.
 *
 * @param optional whether a row that fails may rightly be skipped by one engine and computed by the other
 * @param summands for each exact sum or average, a query that lists each group's values
 */
record RandomQuery(String sql, boolean ordered, double tolerance, boolean optional, List<String> summands) {
    RandomQuery(String sql, boolean ordered, double tolerance, boolean optional) {
        this(sql, ordered, tolerance, optional, List.of());
    }

    /** Whether it groups rows or picks among equal values, so that 0.0 and -0.0 may stand for each other. */
    boolean mergesZeros() {
        return sql.matches(
                "(?s).*(GROUP BY|DISTINCT |UNION \\(|INTERSECT|EXCEPT|(min|max|least|greatest|quantile_disc|median)\\().*");
    }

    // DuckDB rounds an average in one of two ways, depending on its plan.
    private static final double LAST_DIGIT = 1e-15;
    private static final List<String> EXACT = List.of(
            "count(*)",
            "count($A)",
            "sum($I)",
            "sum($I)",
            "sum(h)",
            "sum($M)",
            "avg($I)",
            "avg($M)",
            "min($A)",
            "max($A)",
            "min($N)",
            "max($N)",
            "count(DISTINCT $A)",
            "sum(DISTINCT $I)",
            "avg(DISTINCT n)",
            "bool_and($B)",
            "bool_or($B)",
            "count_if($B)",
            "arg_min($A, id)",
            "arg_max($S, id)",
            "quantile_disc($A, 0.3)",
            "median($S)",
            "max($V)",
            "first($A ORDER BY $A DESC, id)",
            "last($A ORDER BY $A NULLS FIRST, id DESC)",
            "any_value($A ORDER BY $A, id)",
            "arg_max($A, k ORDER BY id DESC)",
            "string_agg($I, $s ORDER BY $A DESC NULLS FIRST, id)",
            "string_agg(DISTINCT s, '' ORDER BY s DESC)",
            "list($S ORDER BY $A, id DESC)",
            "list($M ORDER BY id)",
            "list(DISTINCT k ORDER BY k)",
            "mode(CASE WHEN id >= 0 THEN $I END ORDER BY id DESC)",
            "approx_count_distinct($N)",
            "approx_count_distinct($S)",
            "approx_count_distinct($T)");
    // DuckDB keeps the order of the input only where there are no keys.
    private static final List<String> IN_INPUT_ORDER = List.of("first($A)", "last($A)", "string_agg($S)", "list(i32)");
    private static final List<String> INEXACT = List.of(
            "sum(price)",
            "avg(price)",
            "sum(price * k)",
            "var_pop(n)",
            "var_samp(price)",
            "stddev(d9)",
            "stddev_pop(k)",
            "median(n)",
            "median(price)",
            "quantile_cont(i16, 0.9)",
            "median(d9)",
            "median(dt)",
            "avg(ts)",
            "corr(id, price)",
            "covar_pop(n, k)",
            "covar_samp(price, id)",
            "covar_pop(DISTINCT k, n)");

    static RandomQuery next(SplittableRandom random, RandomTable table) {
        return new Writer(random, new RandomExpression(random, table), table.rows > 5000).query();
    }

    private record Writer(SplittableRandom random, RandomExpression parts, boolean large) {
        RandomQuery query() {
            int kind = random.nextInt(large ? 4 : 0, 12);
            if (kind < 2) {
                String filter = random.nextBoolean() ? "" : " WHERE id % 16 = " + random.nextInt(16);
                return new RandomQuery(
                        "SELECT " + parts.strict('A', random.nextInt(1, 3)) + " FROM t" + filter, true, 0, false);
            }
            if (kind < 4) {
                return done(
                        "SELECT " + list(1, 3, () -> parts.of('A', random.nextInt(4))) + " FROM t" + where() + limit(),
                        true,
                        0);
            }
            if (kind < 6) {
                String keys = list(1, 3, () -> parts.of('A', random.nextInt(3) / 2) + direction());
                String limit = large ? " LIMIT " + random.nextInt(3000) : limit();
                return done(
                        "SELECT id, " + parts.of('A', 1) + " FROM t" + where() + " ORDER BY " + keys + ", id" + limit,
                        true,
                        0);
            }
            if (kind == 6) {
                return done("SELECT count(*), sum(id) FROM t WHERE " + parts.of('B', random.nextInt(1, 4)), true, 0);
            }
            return kind == 7 ? nested() : grouped(kind == 8 ? 0 : random.nextInt(4));
        }

        private RandomQuery done(String sql, boolean ordered, double tolerance) {
            return new RandomQuery(sql, ordered, tolerance, parts.fails);
        }

        private String list(int least, int most, Supplier<String> item) {
            return Stream.generate(item).limit(random.nextInt(least, most + 1)).collect(Collectors.joining(", "));
        }

        private String where() {
            return random.nextInt(4) == 0 ? "" : " WHERE " + parts.of('B', random.nextInt(3));
        }

        private String direction() {
            return parts.pick(List.of("", " DESC", " NULLS FIRST", " DESC NULLS FIRST"));
        }

        private String limit() {
            return random.nextInt(3) == 0
                    ? ""
                    : " LIMIT " + random.nextInt(1 << random.nextInt(9))
                            + (random.nextBoolean() ? "" : " OFFSET " + random.nextInt(90));
        }

        private String aggregate(boolean exact, List<String> sums) {
            String template = parts.pick(exact || random.nextBoolean() ? EXACT : INEXACT);
            String call = parts.fill(template, random.nextInt(5) / 2);
            call += random.nextInt(8) == 0 ? " FILTER (WHERE " + parts.of('B', 0) + ")" : "";
            if (template.matches("(sum|avg).*") && EXACT.contains(template)) {
                sums.add(call);
            }
            return call;
        }

        private RandomQuery grouped(int keyCount) {
            boolean exact = random.nextInt(4) > 0;
            List<String> items = new ArrayList<>();
            List<String> positions = new ArrayList<>();
            List<String> sums = new ArrayList<>();
            for (int i = 1; i <= keyCount; i++) {
                items.add(parts.of(random.nextInt(30) == 0 ? 'V' : 'A', random.nextInt(3) / 2) + " AS g" + i);
                positions.add(random.nextBoolean() ? "g" + i : Integer.toString(i));
            }
            items.add(
                    keyCount == 0 && random.nextInt(8) == 0
                            ? list(1, 2, () -> parts.fill(parts.pick(IN_INPUT_ORDER), 1))
                            : list(1, 4, () -> aggregate(exact, sums)));
            String from = " FROM t" + where();
            String keys =
                    items.subList(0, keyCount).stream().map(key -> key + ", ").collect(Collectors.joining());
            List<String> summands = sums.stream()
                    .map(call -> "SELECT summands FROM (SELECT " + keys + "list" + call.substring(3) + " AS summands"
                            + from + (keyCount > 0 ? " GROUP BY " + String.join(", ", positions) : "") + ")")
                    .toList();
            String sql = "SELECT " + String.join(", ", items) + from;
            if (keyCount > 0) {
                sql += " GROUP BY " + (random.nextInt(5) == 0 ? "ALL" : String.join(", ", positions));
            }
            if (random.nextInt(5) == 0) {
                sql += " HAVING "
                        + parts.fill(parts.pick(List.of("count(*) $c $q", "max(k) $c $j", "sum(n) $c $i")), 0);
            }
            boolean ordered = keyCount > 0 && (large || random.nextBoolean());
            if (ordered) {
                sql += " ORDER BY " + (random.nextBoolean() ? "" : "count(*) DESC, ")
                        + positions.stream().map(key -> key + direction()).collect(Collectors.joining(", "))
                        + (large ? " LIMIT 500" : limit());
            }
            return new RandomQuery(
                    sql, ordered, !exact ? 1e-8 : sql.contains("avg(") ? LAST_DIGIT : 0, parts.fails, summands);
        }

        private RandomQuery nested() {
            String inner = "SELECT " + parts.of('A', 1) + " AS x, " + parts.of('I', 1) + " AS y, id FROM t" + where();
            String template = parts.pick(List.of(
                    "SELECT count(*), min(x), max(y) FROM (SELECT DISTINCT x, y FROM q)",
                    "SELECT c, count(*) FROM (SELECT x, count(*) AS c FROM q GROUP BY x) WHERE c $c $q GROUP BY c",
                    "SELECT count(x), max(id) FROM (SELECT * FROM q ORDER BY y DESC, id LIMIT $p) WHERE y $c $i",
                    "SELECT count(*), count(DISTINCT x), count(DISTINCT y) FROM (SELECT * EXCLUDE (id) FROM q WHERE y $c $i)",
                    "SELECT max(m), count(*) FROM (SELECT y, max(x) AS m FROM q GROUP BY ALL) WHERE y IS NOT NULL"));
            return done("WITH q AS (" + inner + ") " + parts.fill(template, 0), false, 0);
        }
    }
}
