package dev.bitloom.query.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes reports that join the facts in {@code t} to {@code u} and to the table {@code dim}, whose key only sometimes is one.
 * These reach the rules that reshape a plan. Arithmetic on the facts may overflow, also in rows that a join drops.
 */
final class RandomStarQuery {
    private static final List<String> FOREIGN_KEYS =
            List.of("t.k", "t.k", "t.i8", "t.u8", "t.n", "t.i16", "t.id", "t.id % 37", "t.id // 3");

    private final SplittableRandom random;
    private final boolean large;
    private final List<String> labels =
            new ArrayList<>(List.of("t.w", "t.k", "t.b", "t.id % 3", "year(t.dt)", "t.id", "t.price"));
    private final List<String> measures = new ArrayList<>(List.of(
            "t.n",
            "t.i64",
            "t.u64",
            "t.d9",
            "t.d18",
            "t.price",
            "t.id",
            "t.k + 1",
            "t.i8 * 2::TINYINT",
            "t.i32 + t.i32",
            "t.d4 * t.d9",
            "100 // t.k",
            "coalesce(t.i16, 5)",
            "7",
            "t.b::INTEGER"));
    private final List<String> conditions =
            new ArrayList<>(List.of("t.k > 2", "t.id % 4 <> 1", "t.w < 'b'", "t.n IS NULL"));

    RandomStarQuery(SplittableRandom random, RandomTable table) {
        this.random = random;
        large = table.rows > 1500;
    }

    /** The rows of {@code dim}: keys without gaps, with gaps, with one twice in the place of another, or with a null. */
    static String dimension(SplittableRandom random) {
        int rows = random.nextInt(12) == 0 ? 0 : random.nextInt(1, 1 << random.nextInt(2, 9));
        String key = switch (random.nextInt(7)) {
            case 0 -> "2 * i";
            case 1 -> "CASE WHEN i = 2 THEN 1 ELSE i END";
            case 2 -> "nullif(i, 3)";
            case 3 -> "i // 2";
            default -> "i";
        };
        return "SELECT (" + key + " - " + random.nextInt(4) + ")::" + (random.nextBoolean() ? "INTEGER" : "BIGINT")
                + " AS key, 'label ' || nullif(i % 5, 4) AS label, 'name ' || "
                + (random.nextBoolean() ? "i" : "nullif(i % 40, 1)") + " AS name, i * 7 % 11 AS parent,"
                + " (nullif(i % 9, 2) * 1.25)::DECIMAL(9, 2) AS weight FROM range(" + rows + ") r(i) ORDER BY i * "
                + (random.nextBoolean() ? 1 : 37) + " % 257";
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Later entries belong to the dimensions, which reports mostly name. */
    private String late(List<String> choices) {
        return choices.get(Math.max(random.nextInt(choices.size()), random.nextInt(choices.size())));
    }

    private List<String> some(int most, Supplier<String> entry) {
        return Stream.generate(entry).limit(random.nextInt(most) + 1).distinct().toList();
    }

    RandomQuery query() {
        String from = from();
        List<String> keys = some(3, () -> late(labels));
        String by = String.join(", ", keys);
        String calls = String.join(", ", some(3, this::call));
        String order = IntStream.rangeClosed(1, keys.size())
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(", "));
        String groups = "SELECT " + by + ", count(*) AS total, " + calls + from + " GROUP BY ";
        String sql = switch (random.nextInt(10)) {
            case 0 -> "SELECT " + calls + from;
            case 1 ->
                groups
                        + pick("ROLLUP (" + by + ")", "CUBE (" + by + ")", "GROUPING SETS (" + by + ", ())")
                        + pick("", "", " HAVING " + keys.getFirst() + " IS NOT NULL");
            case 2 -> groups + by + " ORDER BY total DESC, " + order + " LIMIT 7";
            case 3 -> groups + by + pick(" HAVING count(*) > 1", " HAVING 6 // count(t.id) > 1");
            case 4, 6 -> topRows(from, by);
            case 5 ->
                "WITH w AS (SELECT " + keys.getFirst() + " AS x, t.id % 4 AS y, count(*) AS total" + from
                        + " GROUP BY ALL)"
                        + " SELECT p.x, p.total, q.total FROM w p " + pick("", "LEFT ") + "JOIN w q ON p.x = q.x AND "
                        + pick("q.y = 2", "q.y > p.y", "q.y < 2 AND q.total > 1") + " WHERE "
                        + pick("p.y = 1", "p.y = 3 AND p.total > 2", "p.total = 1");
            default -> groups + by;
        };
        return new RandomQuery(sql, false, 1e-9, false);
    }

    /** A join may repeat a fact, so which rows of the last id are kept is open. They are left out. */
    private String topRows(String from, String columns) {
        return "SELECT * FROM (SELECT t.id AS place, " + columns + from + " ORDER BY t.id DESC LIMIT 9)"
                + " QUALIFY place > min(place) OVER () AND count(place) OVER () = count(*) OVER ()";
    }

    private String from() {
        StringBuilder from = new StringBuilder(" FROM t");
        List<String> keys = new ArrayList<>(FOREIGN_KEYS);
        for (int i = 0, joins = random.nextInt(large ? 3 : 4) + random.nextInt(2); i < joins; i++) {
            String alias = "d" + i;
            String kind = pick("", "", "", "", "", "LEFT ", "LEFT ", "RIGHT ", "SEMI ", "ANTI ", "FULL ");
            String key = late(keys);
            String table = random.nextInt(4) > 0
                    ? "dim"
                    : "(SELECT " + (large || i > 0 ? "id" : pick("id", "k", "i8"))
                            + " AS key, w AS label, s AS name, k AS parent, d4 AS weight FROM u)";
            if (random.nextInt(8) == 0) {
                table =
                        "(SELECT x.key, y.label, x.name, x.parent + 1 AS parent, y.weight FROM dim x JOIN dim y ON x.parent = y.key)";
            } else if (random.nextInt(4) == 0) {
                table = "(FROM " + table + " WHERE "
                        + pick("parent < 6", "key > 3", "label <> 'label 1'", "key % 2 = 0") + ")";
            }
            from.append(" " + kind + "JOIN " + table + " " + alias + " ON " + key
                    + pick(" = ", " = ", " = ", " = ", " IS NOT DISTINCT FROM ") + alias + ".key"
                    + (random.nextInt(6) == 0
                            ? pick(" AND t.k < @.parent", " AND @.parent > 3", " AND t.b")
                                    .replace("@", alias)
                            : ""));
            if (!kind.matches("SEMI |ANTI ") && random.nextInt(5) > 0) {
                Stream.of("@.label", "@.name", "@.key", "@.key", "upper(@.label) || t.w")
                        .forEach(each -> labels.add(each.replace("@", alias)));
                Stream.of("@.weight", "@.parent * t.k").forEach(each -> measures.add(each.replace("@", alias)));
                Stream.of("@.parent < 4", "@.label IS NULL").forEach(each -> conditions.add(each.replace("@", alias)));
                keys.add(alias + ".parent");
            }
        }
        return from + (random.nextInt(3) == 0 ? " WHERE " + pick(conditions) : "");
    }

    private String call() {
        String value = random.nextInt(5) > 0
                ? pick(measures)
                : "CASE WHEN " + late(conditions) + " THEN " + pick(measures) + pick(" ELSE 0", " ELSE 1", "") + " END";
        return pick(
                        "sum(@)",
                        "sum(@)",
                        "sum(@)",
                        // A count need not compute a value that cannot be null, so it gets none that can fail.
                        value.matches(".*[*/+].*") ? "count(t.n)" : "count(@)",
                        pick(
                                "avg(t.ts)",
                                "avg(t.dt)",
                                "avg(t.tim)",
                                "count(t.l)",
                                "max(t.uid)",
                                "bool_or(t.b)",
                                "count_if(t.b)",
                                "max(t.d)"),
                        "avg(@)",
                        "min(@)",
                        "max(@)",
                        "count(DISTINCT @)",
                        "sum(DISTINCT @)",
                        "quantile_disc(@, 0.5)",
                        "sum(t.d9) FILTER (WHERE " + late(conditions) + ")",
                        "min(" + pick(labels) + ")")
                .replace("@", value);
    }
}
