package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.TypeCoercion;
import dev.bitloom.query.internal.sql.Statement.Definition;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.query.internal.sql.StatementLimits;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Plans one statement, and holds what its queries share. */
public final class Binder {
    private final Function<From, PlanSource> finder;
    private final List<SyntaxNode.Literal> parameters;
    private final Map<From, PlanSource> sources = new HashMap<>();
    private final List<Plan> lets = new ArrayList<>();
    // How often each WITH query that is costly to run has been read.
    private final Map<Definition, Integer> reads = new IdentityHashMap<>();
    private boolean counted;
    private @Nullable Expr now;
    private int outerParameters;
    private int depth;
    private int queries;

    /** The function finds a named table, a file or a table given directly. */
    public Binder(Function<From, PlanSource> sources, List<SyntaxNode.Literal> parameters) {
        this.finder = sources;
        this.parameters = parameters;
    }

    public BoundQuery bind(Select query) {
        BoundQuery bound = bind(query, new Surroundings(this, null, null));
        // A WITH query that turns out to be read once is better written in, where filters reach it.
        if (reads.containsValue(1)) {
            counted = true;
            lets.clear();
            queries = 0;
            bound = bind(query, new Surroundings(this, null, null));
        }
        return lets.isEmpty() ? bound : new BoundQuery(new Plan.Let(List.copyOf(lets), bound.plan()), bound.schema());
    }

    /** Whether the plan depends on the time, and so must not be run again. */
    public boolean readClock() {
        return now != null;
    }

    SyntaxNode.Literal parameter(int index) {
        return parameters.get(index);
    }

    Expr now() {
        if (now == null) {
            now = Expr.of(TypeCoercion.ZONED, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
        }
        return now;
    }

    PlanSource source(From from) {
        return sources.computeIfAbsent(from, finder);
    }

    Parameter outerParameter() {
        return new Parameter(outerParameters++, true);
    }

    /** The value of a plan with one row, which is computed before anything that needs it. */
    Expr let(Plan value) {
        lets.add(value);
        return Expr.deferred(
                new Parameter(lets.size() - 1, false), value.types().getFirst(), List.of());
    }

    BoundQuery bind(Select query, Surroundings around) {
        if (++depth > StatementLimits.DEPTH) {
            throw StatementLimits.tooDeep();
        }
        if (++queries > StatementLimits.NODES) {
            throw StatementLimits.tooLarge();
        }
        Surroundings inside = around;
        Set<String> defined = new HashSet<>();
        for (Definition definition : query.with()) {
            if (!defined.add(Scope.fold(definition.name()))) {
                throw QueryErrors.invalid("WITH defines \"" + definition.name() + "\" twice.");
            }
            inside = inside.with(definition);
        }
        FromBinder.Input input = new FromBinder(inside).bind(query.from());
        BoundQuery bound = new SelectBinder(query, input, inside).plan();
        depth--;
        return bound;
    }

    /** The query that a WITH name stands for, or null if there is none. */
    @Nullable
    BoundQuery defined(String name, Surroundings around) {
        Surroundings.Names at = around.names();
        while (at != null && !at.definition.name().equalsIgnoreCase(name)) {
            at = at.before.names();
        }
        if (at == null) {
            return null;
        }
        if (at.bound == null) {
            BoundQuery query = renamed(bind(at.definition.query(), at.before), at.definition.columns());
            boolean once = counted && reads.getOrDefault(at.definition, 0) == 1;
            at.bound = once ? query : new BoundQuery(PlanTree.reusable(query.plan()), query.schema());
        }
        if (!counted && at.bound.plan() instanceof Plan.Shared) {
            reads.merge(at.definition, 1, Integer::sum);
        }
        return at.bound;
    }

    /** Gives the first columns new names, and numbers any name that repeats. */
    public static BoundQuery renamed(BoundQuery query, List<String> names) {
        return new BoundQuery(query.plan(), renamed(query.schema(), names));
    }

    /** The same for the columns alone. */
    public static Schema renamed(Schema schema, List<String> names) {
        if (names.size() > schema.size()) {
            throw QueryErrors.invalid(names.size() + " names are given for " + schema.size() + " columns.");
        }
        Map<String, Integer> repeats = new HashMap<>();
        List<Column> columns = new ArrayList<>();
        for (Column column : schema.columns()) {
            String wanted = columns.size() < names.size() ? names.get(columns.size()) : column.name();
            String name = wanted;
            while (repeats.putIfAbsent(Scope.fold(name), 0) != null) {
                name = wanted + "_" + repeats.merge(Scope.fold(wanted), 1, Integer::sum);
            }
            columns.add(new Column(name, column.type(), column.nullable(), column.metadata()));
        }
        return new Schema(columns, names.isEmpty() ? schema.metadata() : Map.of());
    }
}
