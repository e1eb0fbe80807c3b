package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.run.QueryRun;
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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds one statement to a plain plan, and holds what its queries share. */
public final class Binder {
    private final Function<From, PlanSource> finder;
    private final List<SyntaxNode.Literal> parameters;
    private final Map<From, PlanSource> sources = new HashMap<>();
    private @Nullable Expr now;
    private boolean holdsRows;
    private int outerParameters;
    private int depth;
    private int queries;

    /** The function finds a named table, a file or a table given directly. */
    public Binder(Function<From, PlanSource> sources, List<SyntaxNode.Literal> parameters) {
        this.finder = sources;
        this.parameters = parameters;
    }

    public BoundQuery bind(Select query) {
        return bind(query, new BindContext(this, null, null));
    }

    /** The columns of a table, a file or a table function, with any that cannot be read. */
    public Schema describe(From table) {
        return new FromBinder(new BindContext(this, null, null))
                .table(table, "")
                .query()
                .schema();
    }

    /** Whether the plan may be kept for later runs. It may not if it has read the clock, or holds rows that it has computed. */
    public boolean isReusable() {
        return now == null && !holdsRows;
    }

    /** Notes that the plan holds more rows than the statement's text spells out. */
    void holdRows() {
        holdsRows = true;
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

    BoundQuery bind(Select query, BindContext around) {
        QueryRun.checkpointCurrent();
        if (++depth > StatementLimits.DEPTH) {
            throw StatementLimits.tooDeep();
        }
        if (++queries > StatementLimits.NODES) {
            throw StatementLimits.tooLarge();
        }
        BindContext inside = around;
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
    BoundQuery defined(String name, BindContext around) {
        BindContext.Names at = around.names();
        while (at != null && !at.definition.name().equalsIgnoreCase(name)) {
            at = at.before.names();
        }
        if (at == null) {
            return null;
        }
        if (at.bound == null) {
            BoundQuery query = renamed(bind(at.definition.query(), at.before), at.definition.columns());
            Plan rows = new Plan.Shared(new SharedName(at.definition.name()), query.plan());
            at.bound = new BoundQuery(rows, query.schema());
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
        if (names.isEmpty() && !mayRepeatNames(schema)) {
            return schema;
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

    /** A quick test, since every query asks it of its tables. Names that are equal but for case have equal hashes. */
    private static boolean mayRepeatNames(Schema schema) {
        int[] seen = new int[4 * Integer.highestOneBit(schema.size() | 1)];
        for (Column column : schema.columns()) {
            int hash = Scope.hash(column.name()) | Integer.MIN_VALUE;
            int slot = hash * 0x9E3779B9 >>> 8;
            for (; seen[slot & seen.length - 1] != 0; slot++) {
                if (seen[slot & seen.length - 1] == hash) {
                    return true;
                }
            }
            seen[slot & seen.length - 1] = hash;
        }
        return false;
    }
}
