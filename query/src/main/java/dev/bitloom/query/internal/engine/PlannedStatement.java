package dev.bitloom.query.internal.engine;

import dev.bitloom.query.internal.bind.Binder;
import dev.bitloom.query.internal.optimize.Optimizer;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A parsed statement, with its last plan for as long as that holds. Threads share it. */
final class PlannedStatement {
    final Engine engine;
    final Statement statement;
    final int parameters;
    final RuleSet rules;
    private volatile @Nullable Cached cached;

    private record Cached(BoundQuery query, long version) {}

    PlannedStatement(Engine engine, Statement statement, int parameters, RuleSet rules) {
        this.rules = rules;
        this.engine = engine;
        this.statement = statement;
        this.parameters = parameters;
    }

    /** Plans the statement's own query. */
    BoundQuery bind(Select query, List<SyntaxNode.Literal> values, QueryRun run) {
        if (InstantParameters.anyIn(values)) {
            Map<From, PlanSource> sources = new HashMap<>();
            Function<From, PlanSource> finder = from -> sources.computeIfAbsent(from, _ -> engine.source(from, run));
            return InstantParameters.plan(values, tried -> new Binder(finder, tried).bind(query), rules, _ -> 0);
        }
        long version = engine.catalog.version();
        Cached known = cached;
        if (known != null && known.version == version) {
            return known.query;
        }
        List<PlanSource> read = new ArrayList<>();
        Binder binder = new Binder(
                from -> {
                    read.add(engine.source(from, run));
                    return read.getLast();
                },
                values);
        BoundQuery bound = Optimizer.optimize(binder.bind(query), rules);
        boolean lasting = read.stream().allMatch(ReadableSources.Stored.class::isInstance);
        cached = lasting && parameters == 0 && binder.isReusable() ? new Cached(bound, version) : null;
        return bound;
    }

    /** The columns of a query. Those of a whole table include any that cannot be read. */
    Schema describe(Select query, List<SyntaxNode.Literal> values, QueryRun run) {
        From from = query.from();
        return (from instanceof From.Named || from instanceof From.File || from instanceof From.Call)
                        && query.equals(Select.all(from))
                ? new Binder(source -> engine.source(source, run), values).describe(from)
                : bind(query, values, run).schema();
    }
}
