package dev.bitloom.query.internal.engine;

import dev.bitloom.query.internal.plan.Binder;
import dev.bitloom.query.internal.plan.Bound;
import dev.bitloom.query.internal.plan.Source;
import dev.bitloom.query.internal.run.Run;
import dev.bitloom.query.internal.sql.Node;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parsed statement, with its last plan for as long as that holds. Threads share it. */
final class Planned {
    final Engine engine;
    final Statement statement;
    final int parameters;
    private volatile @Nullable Cached cached;

    private record Cached(Bound query, long version) {}

    Planned(Engine engine, Statement statement, int parameters) {
        this.engine = engine;
        this.statement = statement;
        this.parameters = parameters;
    }

    /** Plans the statement's own query. */
    Bound bind(Select query, List<Node.Literal> values, Run run) {
        long version = engine.catalog.version();
        Cached known = cached;
        if (known != null && known.version == version) {
            return known.query;
        }
        List<Source> read = new ArrayList<>();
        Binder binder = new Binder(
                from -> {
                    read.add(engine.source(from, run));
                    return read.getLast();
                },
                values);
        Bound bound = binder.bind(query);
        boolean lasting = read.isEmpty() || read.getFirst() instanceof TableSources.Stored;
        cached = lasting && parameters == 0 && !binder.readClock() ? new Cached(bound, version) : null;
        return bound;
    }

    /** The columns of a query. Those of a whole table include any that cannot be read. */
    Schema describe(Select query, List<Node.Literal> values, Run run) {
        From from = query.from();
        return (from instanceof From.Named || from instanceof From.File) && query.equals(Select.all(from))
                ? Binder.renamed(engine.source(from, run).schema(), List.of())
                : bind(query, values, run).schema();
    }
}
