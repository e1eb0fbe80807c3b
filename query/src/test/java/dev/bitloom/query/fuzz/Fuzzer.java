package dev.bitloom.query.fuzz;

import dev.bitloom.query.Database;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.table.ColumnStorage;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Runs random queries on random tables in both engines. Table {@code n} of a seed is the same in every run. */
public final class Fuzzer {
    private static final int QUERIES_PER_TABLE = Integer.getInteger("each", 100);
    // The percentage of queries with joins, subqueries, set operations and windows.
    private static final int RELATIONAL_SHARE = Integer.getInteger("relational", 25);

    // Of those, the percentage that are reports on facts and dimensions.
    private static final int STAR_SHARE = Integer.getInteger("star", 40);
    private static final int[] THREADS = {1, 3, 1, 2, 8, 3, 16};
    private static final RuleSet PLAIN = RuleSet.without(RuleSet.optional());

    static final Setup LOADED = (_, _, database, encoded) -> database.register("t", encoded.get());

    public final List<String> differences = new ArrayList<>();
    // Queries that DuckDB answers in two ways, and for which Bitloom gives the answer without its optimiser.
    final Set<String> inconsistent = new LinkedHashSet<>();
    final Set<String> encodings = new TreeSet<>();
    // For each rule, the queries whose plan it rewrote.
    final Map<String, Integer> fired = new TreeMap<>();
    int queries;
    int failedAlike;
    int failedInOne;
    // Queries that met a memory limit of a megabyte or so, which not every step can keep by spilling.
    int outOfRoom;

    /** Gives both engines the same table {@code t}. */
    public interface Setup {
        void prepare(long seed, Oracle oracle, Database database, Supplier<Table> encoded) throws SQLException;

        default Database open(Settings settings) {
            return Oracle.database(settings);
        }
    }

    private final Setup setup;

    private final int relationalShare;

    private Fuzzer(Setup setup, int relationalShare) {
        this.relationalShare = relationalShare;
        this.setup = setup;
    }

    /** Arguments: the number of queries and the seed. The exit status is 1 if there is a difference. */
    public static void main(String[] arguments) throws SQLException {
        main(arguments, LOADED);
    }

    public static void main(String[] arguments, Setup setup) throws SQLException {
        Fuzzer run = run(setup, Integer.parseInt(arguments[0]), Long.parseLong(arguments[1]), System.out::println);
        run.inconsistent.forEach(query -> System.out.println("DuckDB's optimiser changes the answer to " + query));
        System.out.println(run);
        System.exit(run.differences.isEmpty() ? 0 : 1);
    }

    public static Fuzzer run(Setup setup, int count, long seed, Consumer<String> report) throws SQLException {
        return run(setup, RELATIONAL_SHARE, count, seed, report);
    }

    static Fuzzer run(Setup setup, int relationalShare, int count, long seed, Consumer<String> report)
            throws SQLException {
        Fuzzer fuzzer = new Fuzzer(setup, relationalShare);
        try (Oracle oracle = new Oracle()) {
            for (long table = seed; fuzzer.queries < count; table++) {
                fuzzer.table(oracle, table, report);
                if (count > 10_000) {
                    System.err.println(fuzzer);
                }
            }
        }
        return fuzzer;
    }

    private void table(Oracle oracle, long seed, Consumer<String> report) throws SQLException {
        SplittableRandom random = new SplittableRandom(seed);
        int rows = seed % 25 == 19
                ? random.nextInt(140_000, 200_000)
                : seed % 10 == 3 ? random.nextInt(70) : random.nextInt(1 << random.nextInt(8, 13));
        RandomTable data = new RandomTable(random, rows);
        oracle.load("t", RandomTable.SCHEMA, data.columns);
        Policy policy = Policy.values()[Math.floorMod(seed, 3)];
        Settings settings = Settings.defaults().withThreads(THREADS[Math.floorMod(seed, THREADS.length)]);
        // With so little memory, whatever can spill does.
        boolean cramped = setup == LOADED && seed / 2 % 3 == 0;
        try (Database database = setup.open(cramped ? settings.withMemoryLimit(1_000_000 + 250L * rows) : settings)) {
            setup.prepare(seed, oracle, database, () -> noted(data.build(policy)));
            RandomTable other = new RandomTable(random, seed % 7 == 0 ? 0 : random.nextInt(1 << random.nextInt(4, 12)));
            oracle.load("u", RandomTable.SCHEMA, other.columns);
            database.register("u", other.build(policy));
            String dimension = RandomStarQuery.dimension(random);
            oracle.execute("CREATE OR REPLACE TABLE dim AS " + dimension);
            database.execute("CREATE TABLE dim AS " + dimension);
            for (int i = 0; i < QUERIES_PER_TABLE; i++, queries++) {
                RandomQuery query = i % 100 >= relationalShare
                        ? RandomQuery.next(random, data)
                        : random.nextInt(100) < STAR_SHARE
                                ? new RandomStarQuery(random, data).query()
                                : new RandomRelations(random, data).query();
                String difference = check(oracle, database, query);
                if (cramped && difference != null && difference.contains("Bitloom: MEMORY")) {
                    outOfRoom++;
                    report.accept("Refused with seed " + seed + ": " + query.sql() + "\n    " + difference);
                } else if (difference != null) {
                    differences.add("seed " + seed + ": " + query.sql() + "\n    " + difference);
                    report.accept(differences.getLast());
                }
            }
        }
    }

    private Table noted(Table table) {
        for (ColumnStorage column : table.inspect()) {
            column.encodings().keySet().forEach(name -> encodings.addAll(List.of(name.split("[^A-Za-z-]+"))));
        }
        return table;
    }

    /** Compares DuckDB's answer with Bitloom's, and with those of Bitloom's plain plan and of its most rewritten one. */
    private String check(Oracle oracle, Database database, RandomQuery query) throws SQLException {
        Oracle.Answer expected = oracle.duckDb(query.sql());
        Oracle.Answer actual = run(database, query, RuleSet.ALL);
        failedAlike += expected.error() != null && actual.error() != null ? 1 : 0;
        failedInOne += expected.failedOnValue() != actual.failedOnValue() ? 1 : 0;
        String difference = judge(oracle, query, expected, actual);
        if (difference != null) {
            return ranOutOfMemory(actual)
                    ? difference
                    : difference + blame(oracle, database, query, expected, rules -> rules);
        }
        Oracle.Answer plain = run(database, query, PLAIN);
        // Without the rules a plan may well keep more rows than a tiny limit holds.
        difference = ranOutOfMemory(plain) ? null : judge(oracle, query, expected, plain);
        if (difference != null) {
            return "without the optional rules: " + difference;
        }
        Set<Enum<?>> applied = ConcurrentHashMap.newKeySet();
        Oracle.Answer eager = run(database, query, RuleSet.ALL.ignoringCost(applied::add));
        applied.forEach(rule -> fired.merge(rule.name(), 1, Integer::sum));
        difference = ranOutOfMemory(eager) ? null : judge(oracle, query, expected, eager);
        return difference == null
                ? null
                : "with the rules applied at any cost: " + difference
                        + blame(oracle, database, query, expected, rules -> rules.ignoringCost(_ -> {}));
    }

    private static boolean ranOutOfMemory(Oracle.Answer answer) {
        return answer.error() != null && answer.error().startsWith("MEMORY");
    }

    private static Oracle.Answer run(Database database, RandomQuery query, RuleSet rules) {
        try {
            return Oracle.bitloom(database, query.sql(), rules);
        } catch (RuntimeException crash) {
            return Oracle.Answer.failed(crash + " at "
                    + Arrays.stream(crash.getStackTrace()).limit(8).toList());
        }
    }

    /** Names the rules without any one of which the answer is right. */
    private String blame(
            Oracle oracle, Database database, RandomQuery query, Oracle.Answer expected, UnaryOperator<RuleSet> manner)
            throws SQLException {
        List<Enum<?>> rules = new ArrayList<>();
        if (judge(oracle, query, expected, run(database, query, PLAIN)) != null) {
            return "; also without the optional rules";
        }
        for (Enum<?> rule : RuleSet.optional()) {
            if (judge(oracle, query, expected, run(database, query, manner.apply(RuleSet.without(List.of(rule)))))
                    == null) {
                rules.add(rule);
            }
        }
        return "; right without " + (rules.isEmpty() ? "the optional rules" : "any one of " + rules);
    }

    /** How an answer of Bitloom is wrong, or null if it is not. */
    private String judge(Oracle oracle, RandomQuery query, Oracle.Answer expected, Oracle.Answer actual)
            throws SQLException {
        String difference = difference(query, expected, actual);
        if (difference == null || isAllowedFailure(oracle, query, expected, actual)) {
            return null;
        }
        // Where DuckDB's optimiser changes its answer or fails, its plain plan decides.
        Oracle.Answer plain = oracle.unoptimised(query.sql());
        if (difference(query, plain, actual) == null
                || (expected.error() != null && isAllowedFailure(oracle, query, plain, actual))) {
            inconsistent.add(query.sql() + "\n    " + difference);
            return null;
        }
        return difference;
    }

    private static String difference(RandomQuery query, Oracle.Answer expected, Oracle.Answer actual) {
        return query.mergesZeros()
                ? Oracle.difference(
                        Oracle.withoutNegativeZeros(expected),
                        Oracle.withoutNegativeZeros(actual),
                        query.ordered(),
                        query.tolerance())
                : Oracle.difference(expected, actual, query.ordered(), query.tolerance());
    }

    /** Whether one engine failed on a value that the other, which has answered, did not have to compute. */
    private static boolean isAllowedFailure(
            Oracle oracle, RandomQuery query, Oracle.Answer expected, Oracle.Answer actual) {
        boolean ours = actual.failedOnValue() && expected.error() == null;
        boolean theirs = expected.failedOnValue() && actual.error() == null;
        if (!ours && !theirs) {
            return false;
        }
        return query.optional()
                || (ours
                        ? new SumOverflow(oracle, query).allowsFailure()
                        : new SumOverflow(oracle, query).allowsAnswer());
    }

    @Override
    public String toString() {
        return queries + " queries, " + differences.size() + " differences; " + failedAlike
                + " failed in both engines, and " + failedInOne + " on a row that only one had to compute; "
                + inconsistent.size() + " changed by DuckDB's optimiser; " + outOfRoom
                + " refused for a tiny memory limit; encodings " + encodings + "; queries that each rule rewrote "
                + fired;
    }
}
