package dev.bitloom.benchmarks.data;

import dev.bitloom.internal.compare.NamedQuery;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A plausible report: facts joined to one to five dimensions, and then summed up in one of the ways that analysts do. */
public final class RandomReport {
    private static final Pattern CHOICE = Pattern.compile("\\{(?:(\\d+)\\.\\.(\\d+)|([^}]*))}");

    private enum Shape {
        TOTALS,
        TOP_GROUPS,
        HAVING,
        SUBTOTALS,
        SHARES,
        RANKS,
        GROWTH,
        ABOVE_AVERAGE,
        DISTINCT_COUNTS,
        TOP_ROWS,
        OUTER,
        EXISTS
    }

    private final Random random;
    private final ReportTable facts;
    private final List<ReportTable> tables = new ArrayList<>();

    private RandomReport(Random random, List<ReportTable> schema) {
        this.random = random;
        // The first table of facts is the largest, and has half of the reports to itself.
        facts = random.nextBoolean() ? schema.getFirst() : pick(schema);
        tables.add(facts);
        List<ReportTable> reachable = new ArrayList<>(facts.dimensions());
        for (int left = 1 + random.nextInt(3) + (random.nextInt(3) == 0 ? random.nextInt(3) : 0);
                left > 0 && !reachable.isEmpty();
                left--) {
            tables.add(reachable.remove(random.nextInt(reachable.size())));
            reachable.addAll(tables.getLast().dimensions());
        }
    }

    /** So many reports, whose class is their shape. The same seed gives the same ones. */
    public static List<NamedQuery> generate(String prefix, List<ReportTable> schema, long seed, int count) {
        Random random = new Random(seed);
        List<NamedQuery> reports = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            RandomReport report = new RandomReport(random, schema);
            Shape shape = report.pick(List.of(Shape.values()));
            reports.add(new NamedQuery(shape.name().toLowerCase(Locale.ROOT), prefix + "_" + i, report.sql(shape)));
        }
        return reports;
    }

    private String sql(Shape shape) {
        List<String> keys = keys(shape);
        String names = list(keys.size(), i -> "k" + i);
        String select = "SELECT " + list(keys.size(), i -> keys.get(i) + " AS k" + i) + ", ";
        String totals = select + "sum(" + pick(facts.measures()) + ") AS total" + aggregates();
        String by = " GROUP BY " + String.join(", ", keys);
        String top = " ORDER BY total DESC, " + names + " LIMIT " + pick(List.of(10, 20, 100));
        String inOrder = " ORDER BY " + names + " LIMIT 100";
        String from = from();
        return switch (shape) {
            case TOTALS -> totals + from + by + inOrder;
            case TOP_GROUPS -> totals + from + by + top;
            case HAVING -> totals + from + by + " HAVING count(*) > " + random.nextInt(1, 30) + top;
            case SUBTOTALS ->
                totals + from + " GROUP BY " + (keys.size() < 4 && random.nextInt(3) == 0 ? "CUBE" : "ROLLUP") + " ("
                        + String.join(", ", keys) + ")" + top;
            case SHARES ->
                "SELECT *, total / sum(total) OVER (PARTITION BY k0) AS share FROM (" + totals + from + by + ")" + top;
            case RANKS ->
                "SELECT *, rank() OVER (PARTITION BY k0 ORDER BY total DESC) AS place FROM (" + totals + from + by
                        + ") QUALIFY place <= 3" + inOrder;
            case GROWTH ->
                "WITH yearly AS (" + totals + ", " + facts.on() + " AS y" + from + by + ", y) SELECT "
                        + list(keys.size(), i -> "a.k" + i)
                        + ", b.total - a.total AS growth FROM yearly a JOIN yearly b USING ("
                        + names + ") WHERE a.y = 1995 AND b.y = 1996 ORDER BY growth DESC, " + names + " LIMIT 100";
            case ABOVE_AVERAGE ->
                "WITH sums AS (" + totals + from + by
                        + ") SELECT * FROM sums a WHERE total > (SELECT 1.2 * avg(total) FROM sums b"
                        + (keys.size() > 1 ? " WHERE a.k0 = b.k0)" : ")") + top;
            case DISTINCT_COUNTS ->
                select + "count(DISTINCT " + foreignKey() + ") AS total"
                        + (random.nextBoolean() ? ", count(DISTINCT " + pick(facts.labels()) + ") AS kinds" : "")
                        + aggregates() + from + by + top;
            case TOP_ROWS ->
                select + pick(facts.measures()) + " AS total" + from + " ORDER BY total DESC, "
                        + String.join(", ", facts.details()) + " LIMIT 20";
            case OUTER -> totals + from.replace(" JOIN ", " LEFT JOIN ") + by + top;
            case EXISTS -> exists();
        };
    }

    /** Counts the rows of a dimension that have facts of some kind, or that have none. */
    private String exists() {
        ReportTable dimension = tables.get(1);
        return "SELECT " + pick(dimension.labels()) + " AS k0, count(*) AS total FROM " + dimension.name() + " WHERE "
                + (random.nextInt(3) == 0 ? "NOT " : "") + "EXISTS (SELECT 1 FROM " + facts.name() + " WHERE "
                + dimension.on() + " AND " + condition(facts) + ") GROUP BY k0 ORDER BY k0 LIMIT 100";
    }

    private List<String> keys(Shape shape) {
        Set<String> keys = new LinkedHashSet<>();
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            keys.add(pick(pick(keys.isEmpty() ? tables.subList(1, tables.size()) : tables)
                    .labels()));
        }
        List<String> details =
                new ArrayList<>(pick(tables.subList(1, tables.size())).details());
        if (!details.isEmpty() && (shape == Shape.TOP_ROWS || (shape != Shape.SUBTOTALS && random.nextBoolean()))) {
            Collections.shuffle(details, random);
            if (random.nextBoolean()) {
                keys.clear();
            }
            keys.addAll(details.subList(0, random.nextInt(details.size()) + 1));
        }
        return List.copyOf(keys);
    }

    private String aggregates() {
        StringBuilder more = new StringBuilder();
        for (int left = random.nextInt(4); left > 0; left--) {
            ReportTable table = pick(tables);
            String measure = pick((table.measures().isEmpty() || random.nextBoolean() ? facts : table).measures());
            String call = switch (random.nextInt(6)) {
                case 0, 1 -> "count(*)";
                case 2 -> "avg(" + measure + ")";
                case 3 -> pick(List.of("min(", "max(")) + measure + ")";
                case 4 -> "sum(CASE WHEN " + condition(table) + " THEN " + measure + " ELSE 0 END)";
                default -> "sum(" + measure + ")";
            };
            more.append(", ").append(call).append(" AS m").append(left);
        }
        return more.toString();
    }

    private String foreignKey() {
        String on = pick(facts.dimensions()).on();
        return on.substring(0, on.indexOf(' '));
    }

    private String from() {
        StringBuilder from = new StringBuilder(" FROM " + facts.name());
        List<String> conditions = new ArrayList<>();
        for (ReportTable table : tables) {
            if (!table.equals(facts)) {
                from.append(" JOIN ").append(table.name()).append(" ON ").append(table.on());
            }
            if (!table.conditions().isEmpty() && random.nextInt(5) < 2) {
                conditions.add(condition(table));
            }
        }
        return from + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions));
    }

    private String condition(ReportTable table) {
        return CHOICE.matcher(pick((table.conditions().isEmpty() ? facts : table).conditions()))
                .replaceAll(this::choose);
    }

    private String choose(MatchResult choice) {
        return choice.group(1) == null
                ? pick(List.of(choice.group(3).split("\\|")))
                : String.valueOf(
                        random.nextInt(Integer.parseInt(choice.group(1)), Integer.parseInt(choice.group(2)) + 1));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String list(int count, IntFunction<String> entry) {
        return IntStream.range(0, count).mapToObj(entry).collect(Collectors.joining(", "));
    }
}
