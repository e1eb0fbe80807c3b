package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.internal.table.ZonedParameter;
import dev.bitloom.query.internal.aggregate.AggregateFunctions;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Conditionals;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.GroupingCall;
import dev.bitloom.query.internal.sql.CallOrder;
import dev.bitloom.query.internal.sql.Literals;
import dev.bitloom.query.internal.sql.ParameterProbe;
import dev.bitloom.query.internal.sql.QualifiedNames;
import dev.bitloom.query.internal.sql.StatementLimits;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves the names and types of the expressions of one SELECT. */
final class ExprBinder {
    private static final Set<String> CLOCKS = Set.of("now", "current_timestamp", "current_date", "today");
    // The keywords that are defined among the functions, but cannot be called.
    private static final Set<String> OPERATORS = Set.of("and", "or", "not", "in", "between");

    private final Scope scope;
    private final Binder statement;
    private final BindContext around;
    private final Map<String, SyntaxNode.Window> windows;
    // A subquery that is written twice is bound once, so that one in the select list can match one in GROUP BY.
    private final Map<SyntaxNode, Expr> subqueries = new HashMap<>();
    private final Map<String, Aliased> aliases = new HashMap<>();
    // The grouping keys, while HAVING is bound. Only there does an alias hide a column of the same name, unless that
    // column is a key.
    private @Nullable List<Expr> keys;
    private @Nullable ConstantKeys constantKeys;
    private @Nullable String withoutAggregates;
    private boolean aggregated;
    private boolean named;
    private boolean windowed;
    private int outerNames;
    private @Nullable String withoutWindows;
    private int depth;
    private int nodes;

    private record Aliased(Expr expr, boolean aggregated, boolean named, boolean windowed) {}

    ExprBinder(Scope scope, BindContext around, Map<String, SyntaxNode.Window> windows) {
        this.scope = scope;
        this.around = around;
        this.windows = windows;
        statement = around.statement();
    }

    /** From now on, constants that are keys of grouping sets are bound as columns. */
    void substitute(ConstantKeys constants) {
        constantKeys = constants;
    }

    /** Whether the expression bound last had an aggregate, even one that was then folded away. */
    boolean aggregated() {
        return aggregated;
    }

    /** Whether it named a column, likewise. */
    boolean namedColumn() {
        return named;
    }

    /** Whether it had a window, likewise. */
    boolean windowed() {
        return windowed;
    }

    /** Names the expression bound last. */
    void alias(String name, Expr expr) {
        aliases.put(Scope.fold(name), new Aliased(expr, aggregated, named, windowed));
    }

    Expr bindHaving(SyntaxNode node, List<Expr> groupKeys) {
        keys = groupKeys;
        Expr condition = bind(node, null);
        if (windowed) {
            throw QueryErrors.invalid("A window function cannot stand in HAVING.");
        }
        keys = null;
        return condition;
    }

    /** With a clause's name, aggregates are refused in that name. */
    Expr bind(SyntaxNode node, @Nullable String plainClause) {
        withoutAggregates = plainClause;
        withoutWindows = plainClause;
        windowed = false;
        aggregated = false;
        named = false;
        nodes = 0;
        return bind(node);
    }

    private Expr bind(SyntaxNode node) {
        if (++depth > 2 * StatementLimits.DEPTH) {
            throw StatementLimits.tooDeep();
        }
        if (++nodes > StatementLimits.NODES) {
            throw StatementLimits.tooLarge();
        }
        Expr expr = switch (node) {
            case SyntaxNode.Literal literal -> constant(literal);
            case SyntaxNode.Parameter(int index) -> constant(statement.parameter(index));
            case SyntaxNode.Name name -> name(name);
            case SyntaxNode.Cast(SyntaxNode operand, DataType type, boolean lenient) ->
                Casts.cast(bind(operand), type, lenient);
            case SyntaxNode.Case(List<SyntaxNode> conditions, List<SyntaxNode> results, SyntaxNode otherwise) -> {
                List<Expr> parts = new ArrayList<>();
                for (int i = 0; i < conditions.size(); i++) {
                    parts.add(bind(conditions.get(i)));
                    parts.add(bind(results.get(i)));
                }
                parts.add(bind(otherwise));
                yield Conditionals.choose(parts);
            }
            case SyntaxNode.Call call -> unqualified(call) instanceof SyntaxNode.Name name ? name(name) : call(call);
            case SyntaxNode.Subquery subquery -> subquery(subquery);
            case SyntaxNode.Over over -> window(over);
            case SyntaxNode.Star _ -> throw QueryErrors.unsupported("* inside an expression");
        };
        depth--;
        // WHERE and the arguments of aggregates are computed before the grouping, where a constant is what it says.
        boolean seesKeys = withoutAggregates == null || withoutAggregates.equals("GROUP BY");
        return constantKeys != null && seesKeys ? constantKeys.ofNode(node, expr) : expr;
    }

    private static Expr constant(SyntaxNode.Literal literal) {
        if (literal.value() instanceof ParameterProbe probe) {
            return Expr.probe(probe);
        }
        if (literal.value() instanceof ZonedParameter time) {
            return constant(Literals.of(time.local())).withZoned(constant(Literals.of(time.instant())));
        }
        Values value = Values.of(literal.type());
        JavaValues.append(literal.type(), value, literal.value());
        return Expr.constant(literal.type(), value, literal.flexible());
    }

    private Expr name(SyntaxNode.Name name) {
        String owner = name.table();
        if (owner != null
                && scope.isOwner(owner, name.column())
                && (scope.tables().stream().anyMatch(owner::equalsIgnoreCase)
                        || isStruct(owner)
                        || around.outer() == null)) {
            return call(SyntaxNode.call(".", new SyntaxNode.Name(null, owner), Literals.of(name.column())));
        }
        Scope.Entry entry = scope.find(name.table(), name.column());
        Aliased alias = name.table() == null ? aliases.get(Scope.fold(name.column())) : null;
        if (entry != null
                && (alias == null || keys == null || withoutAggregates != null || keys.contains(entry.read()))) {
            named = true;
            return entry.read();
        }
        if (alias == null) {
            return outerName(name);
        }
        if (alias.aggregated) {
            noteAggregate();
        }
        if (alias.windowed) {
            noteWindow();
        }
        named |= alias.named;
        return alias.expr;
    }

    /** {@code t.c} for {@code main.t.c}, {@code memory.t.c} and {@code memory.main.t.c}; null for any other call. */
    private SyntaxNode.@Nullable Name unqualified(SyntaxNode.Call call) {
        List<String> path = QualifiedNames.path(call);
        int prefix = path.size() - 2;
        if (prefix < 1 || !QualifiedNames.isPrefix(path.subList(0, prefix))) {
            return null;
        }
        // A table or a column of the query that is itself called "main" or "memory" hides the schema.
        String first = path.getFirst();
        boolean hidden = scope.find(first, path.get(1)) != null || isStruct(first);
        return hidden ? null : new SyntaxNode.Name(path.get(prefix), path.getLast());
    }

    private boolean isStruct(String column) {
        return scope.find(null, column) instanceof Scope.Entry entry
                && entry.value().type().isNested();
    }

    private Expr outerName(SyntaxNode.Name name) {
        Correlation outer = around.outer();
        Expr value = outer == null ? null : outer.resolve(name);
        if (value != null) {
            outerNames++;
            return value;
        }
        String folded = Scope.fold(name.column());
        if (name.table() == null && (folded.equals("current_date") || folded.equals("current_timestamp"))) {
            return call(SyntaxNode.call(folded));
        }
        throw scope.missing(name.table(), name.column(), aliases.keySet());
    }

    private Expr subquery(SyntaxNode.Subquery syntax) {
        Expr known = subqueries.get(syntax);
        if (known != null) {
            named |= !known.columns().isEmpty();
            aggregated |= known.hasAggregate();
            return known;
        }
        SyntaxNode operand = syntax.operand();
        List<Expr> operands = operand == null ? List.of() : bindAll(SyntaxNode.fields(operand));
        int level = depth;
        Correlation correlation = new Correlation(this::bind, statement);
        BoundQuery query = statement.bind(syntax.query(), around.inside(correlation));
        depth = level;
        int wanted = syntax.operator().equals("exists") ? query.schema().size() : Math.max(1, operands.size());
        if (query.schema().size() != wanted) {
            throw QueryErrors.invalid(
                    "A subquery has " + query.schema().size() + " columns in place of " + wanted + ".");
        }
        if (wanted > 1 && operand != null && !syntax.operator().equals("=")) {
            throw QueryErrors.unsupported("A comparison of a row with a subquery, other than IN,");
        }
        // As in DuckDB, text does not take another type here, even for a test of equality.
        for (int i = 0; i < operands.size(); i++) {
            TypeCoercion.compared(
                    List.of(operands.get(i), Expr.column(0, query.plan().types().get(i))), false);
        }
        Expr node = correlation.node(query.plan(), syntax.operator(), operands);
        if (!windowed && !node.hasAggregate()) {
            subqueries.put(syntax, node);
        }
        return node;
    }

    private void noteWindow() {
        if (withoutWindows != null) {
            throw QueryErrors.invalid("A window function cannot stand in " + withoutWindows + ".");
        }
        windowed = true;
        named = true;
    }

    private Expr window(SyntaxNode.Over over) {
        noteWindow();
        withoutWindows = "another window function";
        SyntaxNode.Call call = over.call();
        WindowBinder window = new WindowBinder(over.window().over(windows), this::bind);
        Expr result;
        if (WindowBinder.isWindowFunction(call.name())) {
            if (!CallOrder.keys(call).isEmpty()) {
                throw QueryErrors.unsupported("ORDER BY inside " + call.name() + " with OVER");
            }
            if (call.distinct() || call.filter() != null) {
                throw QueryErrors.invalid(
                        "DISTINCT and FILTER belong to aggregates, and " + call.name() + " is not one.");
            }
            result = window.function(new FunctionCall(call.name(), bindAll(call.arguments())), over.ignoreNulls());
        } else if (AggregateFunctions.NAMES.contains(call.name()) && !over.ignoreNulls()) {
            result = window.aggregate(aggregateOf(call));
        } else {
            throw QueryErrors.unsupported(
                    QueryErrors.excerpt(call.name()) + (over.ignoreNulls() ? " with IGNORE NULLS" : " with OVER"));
        }
        withoutWindows = null;
        return result;
    }

    /** An aggregate of nothing but the columns of an outer query belongs to that query. */
    private Expr aggregate(SyntaxNode.Call call) {
        String clause = withoutAggregates;
        String windowClause = withoutWindows;
        boolean namedBefore = named;
        int outerBefore = outerNames;
        withoutAggregates = "another aggregate";
        withoutWindows = "an aggregate";
        named = false;
        Expr aggregate = aggregateOf(call);
        Correlation outer = around.outer();
        Expr outside = outer != null && !named && outerNames > outerBefore ? outer.resolve(call) : null;
        withoutAggregates = clause;
        withoutWindows = windowClause;
        named |= namedBefore;
        if (outside == null) {
            noteAggregate();
        }
        return outside == null ? aggregate : outside;
    }

    private Expr aggregateOf(SyntaxNode.Call call) {
        SyntaxNode filter = call.filter();
        return AggregateFunctions.call(
                call.name(),
                bindAll(CallOrder.withoutKeys(call)),
                call.distinct(),
                filter == null ? null : Casts.cast(bind(filter), DataType.BOOLEAN),
                CallOrder.keys(call).stream()
                        .map(key ->
                                new AggregateFunctions.OrderKey(bind(key.node()), key.descending(), key.nullsFirst()))
                        .toList());
    }

    private void noteAggregate() {
        if (withoutAggregates != null) {
            throw QueryErrors.invalid("An aggregate cannot stand in " + withoutAggregates + ".");
        }
        aggregated = true;
    }

    private List<Expr> bindAll(List<SyntaxNode> arguments) {
        List<Expr> bound = new ArrayList<>(arguments.size());
        for (SyntaxNode argument : arguments) {
            bound.add(bind(argument));
        }
        return bound;
    }

    private Expr call(SyntaxNode.Call call) {
        String name = call.name();
        SyntaxNode filter = call.filter();
        if (AggregateFunctions.NAMES.contains(name)) {
            return aggregate(call);
        }
        if (name.equals("grouping") || name.equals("grouping_id")) {
            noteAggregate();
            return Expr.deferred(
                    new GroupingCall(),
                    DataType.INT64,
                    bindAll(call.arguments()).stream().map(Expr::firm).toList());
        }
        if (WindowBinder.isWindowFunction(name)) {
            throw QueryErrors.invalid("The window function " + name + " needs OVER.");
        }
        boolean clock = CLOCKS.contains(name);
        if (!(clock && call.arguments().isEmpty()) && !Functions.exists(name)) {
            Set<String> known = Functions.names();
            known.addAll(AggregateFunctions.NAMES);
            known.addAll(CLOCKS);
            known.removeIf(candidate -> !candidate.matches("\\w+") || OPERATORS.contains(candidate));
            String message = "The function " + QueryErrors.excerpt(name) + " is not supported.";
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    QueryErrors.notFound(message, name, known).getMessage());
        }
        if (call.distinct() || filter != null || !CallOrder.keys(call).isEmpty()) {
            throw QueryErrors.invalid(
                    "DISTINCT, FILTER and ORDER BY belong to aggregates, and " + name + " is not one.");
        }
        if (clock) {
            return Casts.cast(
                    statement.now(),
                    name.equals("today") || name.equals("current_date") ? DataType.DATE : TypeCoercion.ZONED);
        }
        List<Expr> arguments = bindAll(call.arguments());
        return constantKeys == null ? Functions.call(name, arguments) : constantKeys.call(name, arguments);
    }
}
