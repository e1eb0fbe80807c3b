package dev.bitloom.query.internal.optimize;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.query.Settings;
import dev.bitloom.query.fuzz.Oracle;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.engine.Engine;
import dev.bitloom.query.internal.explain.PlanText;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.nested.StructFunctions;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each rule's example, with its plan before and after. The file with the rule's name has the query, the plan with every rule
 * but this one, and the plan with all rules, set apart by blank lines.
 */
class RulesTest {
    private static final List<String> TABLES = List.of(
            "CREATE TABLE t AS SELECT range % 50 AS k, range AS a, [range % 3, 7] AS tags, {'x': range, 'y': 1} AS s FROM range(1000)",
            "CREATE TABLE u AS SELECT range % 20 AS k, nullif(range, 3) AS b FROM range(100)",
            "CREATE TABLE v AS SELECT range AS j, to_hours(24 * (range % 2)) AS span FROM range(5)");

    private static final Set<RunRule> RESHAPING =
            EnumSet.range(RunRule.GROUP_ONCE_FOR_UNION, RunRule.FETCH_COLUMNS_AFTER_TOP_N);

    private static Oracle oracle;
    private static Engine db;

    @BeforeAll
    static void load() throws SQLException {
        oracle = new Oracle();
        db = Oracle.database(Settings.defaults());
        for (String table : TABLES) {
            oracle.execute(table);
            db.execute(table);
        }
    }

    @AfterAll
    static void close() throws SQLException {
        db.close();
        oracle.close();
    }

    /** Also without a required rule, since the plan is not run. */
    private static RuleSet allBut(Enum<?> rule) {
        Set<Rule> planning = EnumSet.allOf(Rule.class);
        Set<RunRule> running = EnumSet.allOf(RunRule.class);
        planning.remove(rule);
        running.remove(rule);
        return new RuleSet(planning, running);
    }

    /** The rules that weigh costs would leave these small tables alone. So that each shows by itself, the others are off. */
    private static RuleSet forExample(Enum<?> rule, RuleSet rules) {
        if (!(rule instanceof RunRule weighing) || !RESHAPING.contains(weighing)) {
            return rules;
        }
        Set<RunRule> running = EnumSet.copyOf(rules.running());
        running.removeIf(other -> other != weighing && RESHAPING.contains(other));
        return new RuleSet(rules.planning(), running).ignoringCost(_ -> {});
    }

    static String explain(String sql, RuleSet rules) {
        Oracle.Answer plan = Oracle.bitloom(db, "EXPLAIN " + sql, rules);
        assertNull(plan.error());
        return plan.rows().stream().map(List::getFirst).collect(Collectors.joining("\n"));
    }

    static Stream<Enum<?>> rulesThatPlansShow() {
        return Stream.of(List.of(Rule.values()), RESHAPING, List.of(RunRule.ORDER_JOINS, RunRule.FILTER_BY_JOIN_KEYS))
                .<Enum<?>>flatMap(Collection::stream);
    }

    @ParameterizedTest
    @MethodSource("rulesThatPlansShow")
    void changesThePlanAndKeepsTheAnswer(Enum<?> rule) throws IOException {
        String[] example;
        try (InputStream file = RulesTest.class.getResourceAsStream(rule.name().toLowerCase(Locale.ROOT) + ".txt")) {
            assertNotNull(file, rule + " has no example");
            example = new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .strip()
                    .split("\n\n");
        }
        String sql = example[0];
        assertEquals(example[1], explain(sql, forExample(rule, allBut(rule))));
        assertEquals(example[2], explain(sql, forExample(rule, RuleSet.ALL)));
        assertNotEquals(example[1], example[2]);

        Oracle.Answer expected = oracle.duckDb(sql);
        assertNull(expected.error());
        assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql, forExample(rule, RuleSet.ALL)), false, 0));
        assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql, RuleSet.without(RuleSet.optional())), false, 0));
    }

    /** The top step of a query over t, as a run would open it if only the first column were read. */
    private static Plan opened(Plan step, RuleSet rules) {
        try (QueryRun run = new QueryRun(db.settings(), Duration.ZERO)) {
            return new RunOptimizer(rules, run).rewrite(step, BitSet.valueOf(new long[] {1}));
        }
    }

    private static Plan.Scan scanOfT() {
        PlanSource source = new PlanSource() {
            @Override
            public String name() {
                return "t";
            }

            @Override
            public Schema schema() {
                return db.schema("t");
            }

            @Override
            public RowGroupSource open(ScanRequest request, QueryRun run) {
                throw new AssertionError("These rules read no rows");
            }
        };
        return new Plan.Scan(source, "t", Expr.TRUE);
    }

    @Test
    void dropsTheAggregatesThatNothingReads() {
        Expr a = Expr.column(1, DataType.INT64);
        Plan group = new Plan.Group(
                scanOfT(),
                List.of(),
                List.of(
                        PrimitiveAggregate.of(PrimitiveAggregate.Kind.MIN, a.type(), a),
                        PrimitiveAggregate.of(PrimitiveAggregate.Kind.MAX, a.type(), a)));
        assertEquals(
                List.of("Aggregate min(a), max(a)", "  Scan t"),
                PlanText.of(opened(group, allBut(RunRule.DROP_UNUSED_AGGREGATES)), null));
        assertEquals(
                List.of("Project min(a), NULL", "  Aggregate min(a)", "    Scan t"),
                PlanText.of(opened(group, RuleSet.ALL), null));
    }

    @Test
    void readsAFieldAsAColumnOfItsOwn() {
        Plan.Scan scan = scanOfT();
        Plan project = new Plan.Project(
                scan, List.of(StructFunctions.field(PlanTree.columns(scan).getLast(), "y")));
        assertEquals(
                "[#3.y]",
                PlanTree.expressions(opened(project, allBut(RunRule.READ_FIELDS_AS_COLUMNS)))
                        .toString());
        Plan lowered = opened(project, RuleSet.ALL);
        assertEquals("[#5]", PlanTree.expressions(lowered).toString());
        assertEquals(DataType.INT32, opened(scan, RuleSet.ALL).types().get(5));
    }

    @Test
    void explainsInSqlAndInFull() {
        String keys = IntStream.range(0, 900).mapToObj(Integer::toString).collect(Collectors.joining(", "));
        assertEquals(
                String.join(
                        "\n",
                        "Project x.k, sum(y.a), (CAST(sum(x.a) AS DOUBLE) / CAST(count(x.a) AS DOUBLE)), count(DISTINCT y.a)",
                        "  Aggregate sum(y.a), sum(x.a), count(x.a), count(DISTINCT y.a) by x.k",
                        "    Join left on (x.k = y.a)",
                        "      Scan t AS x where (a NOT IN (" + keys + "))",
                        "      Scan t AS y where (CASE WHEN (s.x IS NOT NULL) THEN k END > 1)"),
                explain(
                                "SELECT x.k, sum(y.a), avg(x.a), count(DISTINCT y.a) FROM t x LEFT JOIN t y ON x.k = y.a"
                                        + " AND CASE WHEN y.s.x IS NOT NULL THEN y.k END > 1 WHERE x.a NOT IN (" + keys
                                        + ") GROUP BY 1",
                                RuleSet.ALL)
                        .replaceAll("; keeps the .*", ""));
    }
}
