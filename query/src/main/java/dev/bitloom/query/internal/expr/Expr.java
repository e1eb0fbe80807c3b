package dev.bitloom.query.internal.expr;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.sql.StatementLimits;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression. Immutable. Equal expressions compute the same values, and subtrees are shared, so a walk that
 * must be quick remembers the nodes that it has seen.
 */
public final class Expr {
    /** The forms of expression. All but calls control which rows their arguments are computed for. */
    public enum Form {
        COLUMN,
        CONSTANT,
        CALL,
        AND,
        OR,
        /** Conditions and results in turn, and then the result for all other rows. */
        CASE,
        /** An aggregate. Once its query is bound, it stands only among the calls of a grouping. */
        AGGREGATE,
        /** A subquery, a window or a parameter of a plan, which is replaced before anything is computed. */
        DEFERRED
    }

    public static final Expr TRUE = of(DataType.BOOLEAN, 1);
    public static final Expr FALSE = of(DataType.BOOLEAN, 0);

    // Casts and rewritten aggregates add levels to those of the text.
    private static final int MAX_DEPTH = 3 * StatementLimits.DEPTH;

    private final Form form;
    private final DataType type;
    private final List<Expr> arguments;
    // By the form: a column's position, a constant's rows, an Operation or a Symbol.
    private final Object detail;
    private final boolean flexible;
    private final int hash;
    private final int size;
    private final int depth;
    private final boolean fails;
    private final boolean aggregates;
    private final boolean defers;

    private Expr(Form form, DataType type, List<Expr> arguments, Object detail, boolean flexible) {
        this.form = form;
        this.type = type;
        this.arguments = arguments;
        this.detail = detail;
        this.flexible = flexible;
        int code = 31 * form.ordinal() + key().hashCode();
        long nodes = 1;
        int deepest = 0;
        boolean failing = detail instanceof Operation operation && operation.has(Operation.FAILS);
        boolean aggregating = form == Form.AGGREGATE;
        boolean deferring = form == Form.DEFERRED;
        for (Expr argument : arguments) {
            code = 1_000_003 * code + argument.hash;
            nodes += argument.size;
            deepest = Math.max(deepest, argument.depth);
            failing |= argument.fails;
            aggregating |= argument.aggregates;
            deferring |= argument.defers;
        }
        if (nodes > StatementLimits.NODES) {
            throw StatementLimits.tooLarge();
        }
        if (deepest >= MAX_DEPTH) {
            throw StatementLimits.tooDeep();
        }
        hash = code;
        size = (int) nodes;
        depth = deepest + 1;
        fails = failing;
        aggregates = aggregating;
        defers = deferring;
    }

    public static Expr column(int index, DataType type) {
        return new Expr(Form.COLUMN, type, List.of(), index, false);
    }

    /**
     * The one row of {@code value}, or the sorted rows of an IN list, which must not change. A flexible constant adapts
     * to the type beside it.
     */
    public static Expr constant(DataType type, Values value, boolean flexible) {
        return new Expr(Form.CONSTANT, type, List.of(), new ConstantRows(value, null, null), flexible);
    }

    /** A constant of a type that is an integer underneath. */
    public static Expr of(DataType type, long value) {
        Ints ints = new Ints();
        ints.append(value);
        return constant(type, ints, false);
    }

    public static Expr nullOf(DataType type) {
        Values values = Values.of(type);
        values.appendNull();
        return constant(type, values, false);
    }

    /** A NULL that tells a listener each type that it is cast to. */
    public static Expr probe(Consumer<DataType> listener) {
        ConstantRows rows = new ConstantRows(nullOf(DataType.NULL).value(), null, listener);
        return new Expr(Form.CONSTANT, DataType.NULL, List.of(), rows, false);
    }

    /** Tells the listener of a {@link #probe} of a cast. */
    public void noteCast(DataType to) {
        if (detail instanceof ConstantRows constants && constants.probe() instanceof Consumer<DataType> listener) {
            listener.accept(to);
        }
    }

    /** A call, or its value if its arguments settle that. A failing call is kept, to fail only if a row reaches it. */
    public static Expr call(Operation operation, DataType type, List<Expr> arguments) {
        boolean constant = !operation.has(Operation.SPREADS);
        for (Expr argument : arguments) {
            if (argument.isNull() && !operation.has(Operation.SEES_NULLS)) {
                return nullOf(type);
            }
            constant &= argument.isConstant();
        }
        Expr call = new Expr(Form.CALL, type, List.copyOf(arguments), operation, false);
        if (constant) {
            try {
                Values value = Values.of(type);
                value.append(new ExprCompiler().compile(call).evaluate(new BatchFrame(1)), 0, 1);
                return constant(type, value, false);
            } catch (BitloomException deferred) {
                QueryErrors.rethrowUnlessOfValue(deferred);
                return call;
            }
        }
        return call;
    }

    /** An AND or an OR of any number of boolean terms, flattened and without those that cannot matter. */
    public static Expr junction(Form form, List<Expr> terms) {
        Expr neutral = form == Form.AND ? TRUE : FALSE;
        Expr decisive = form == Form.AND ? FALSE : TRUE;
        Set<Expr> flat = new LinkedHashSet<>();
        for (Expr term : terms) {
            flat.addAll(term.form == form ? term.arguments : List.of(term));
        }
        flat.remove(neutral);
        if (flat.size() <= 1 || flat.contains(decisive)) {
            return flat.isEmpty() ? neutral : flat.size() == 1 ? flat.iterator().next() : decisive;
        }
        return new Expr(form, DataType.BOOLEAN, List.copyOf(flat), form, false);
    }

    /** A CASE, from conditions and results in turn and a last result. The results are of one type. */
    public static Expr choice(List<Expr> parts) {
        List<Expr> kept = new ArrayList<>();
        Expr otherwise = parts.getLast();
        for (int i = 0; i + 1 < parts.size(); i += 2) {
            if (parts.get(i).equals(TRUE)) {
                otherwise = parts.get(i + 1);
                break;
            }
            if (!parts.get(i).isConstant()) {
                kept.addAll(parts.subList(i, i + 2));
            }
        }
        kept.add(otherwise);
        return kept.size() == 1
                ? otherwise.firm()
                : new Expr(Form.CASE, otherwise.type, List.copyOf(kept), Form.CASE, false);
    }

    public static Expr aggregate(Symbol function, DataType type, List<Expr> arguments) {
        return new Expr(Form.AGGREGATE, type, List.copyOf(arguments), function, false);
    }

    public static Expr deferred(Symbol what, DataType type, List<Expr> arguments) {
        return new Expr(Form.DEFERRED, type, List.copyOf(arguments), what, false);
    }

    public boolean hasDeferred() {
        return defers;
    }

    public Form form() {
        return form;
    }

    public DataType type() {
        return type;
    }

    public DataType.Kind kind() {
        return type.kind();
    }

    public List<Expr> arguments() {
        return arguments;
    }

    public Expr argument(int index) {
        return arguments.get(index);
    }

    /** The position of a column. */
    public int index() {
        return (Integer) detail;
    }

    /** The one row of a constant. */
    public Values value() {
        return ((ConstantRows) detail).values();
    }

    public Operation operation() {
        return (Operation) detail;
    }

    /** What an aggregate or a deferred node stands for. */
    public Symbol symbol() {
        return (Symbol) detail;
    }

    public boolean isColumn() {
        return form == Form.COLUMN;
    }

    public boolean isConstant() {
        return form == Form.CONSTANT;
    }

    public boolean isNull() {
        return isConstant() && value().isNull(0);
    }

    public boolean isCall(String name) {
        return form == Form.CALL && operation().name().equals(name);
    }

    public boolean flexible() {
        return flexible;
    }

    /** The same, with a type that no longer adapts. */
    public Expr firm() {
        return flexible ? new Expr(form, type, arguments, detail, false) : this;
    }

    /** This constant, whose timestamps stand for those of the other wherever they meet a timestamp with a zone. */
    public Expr withZoned(Expr instant) {
        return new Expr(form, type, arguments, new ConstantRows(value(), instant, null), flexible);
    }

    /** The instant given to {@link #withZoned}, or else this expression. */
    public Expr zoned() {
        return detail instanceof ConstantRows constants && constants.zoned() instanceof Expr instant ? instant : this;
    }

    /** What is left without the casts that change no bits. */
    public Expr bare() {
        return form == Form.CALL && operation().has(Operation.RELABELS)
                ? argument(0).bare()
                : this;
    }

    /** Whether some row could make it fail. */
    public boolean fails() {
        return fails;
    }

    public boolean hasAggregate() {
        return aggregates;
    }

    /** The number of nodes, with shared subtrees counted each time. */
    public int size() {
        return size;
    }

    public int depth() {
        return depth;
    }

    /** The columns that it reads. */
    public BitSet columns() {
        BitSet columns = new BitSet();
        addColumns(columns);
        return columns;
    }

    public void addColumns(BitSet columns) {
        if (isColumn()) {
            columns.set(index());
        }
        for (Expr argument : arguments) {
            argument.addColumns(columns);
        }
    }

    /** Replaces, from the top down, each subtree for which the function gives something. */
    public Expr replace(Function<Expr, @Nullable Expr> replacement) {
        return replace(replacement, new IdentityHashMap<>());
    }

    private Expr replace(Function<Expr, @Nullable Expr> replacement, Map<Expr, Expr> done) {
        Expr result = done.get(this);
        if (result == null) {
            result = replacement.apply(this);
        }
        if (result == null) {
            List<Expr> changed = new ArrayList<>(arguments.size());
            for (Expr argument : arguments) {
                changed.add(argument.replace(replacement, done));
            }
            result = switch (form) {
                case COLUMN, CONSTANT -> this;
                case CALL -> call(operation(), type, changed);
                case AND, OR -> junction(form, changed);
                case CASE -> choice(changed);
                case AGGREGATE -> aggregate(symbol(), type, changed);
                case DEFERRED -> deferred(symbol(), type, changed);
            };
        }
        done.put(this, result);
        return result;
    }

    /** Puts the given expressions in the place of the columns. */
    public Expr over(IntFunction<Expr> columns) {
        return replace(node -> node.isColumn() ? columns.apply(node.index()) : null);
    }

    private Object key() {
        return detail instanceof Operation operation ? operation.name() : detail;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Expr that
                        && hash == that.hash
                        && form == that.form
                        && type.equals(that.type)
                        && key().equals(that.key())
                        && arguments.equals(that.arguments));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return new ExprText(index -> "#" + index).of(this);
    }
}
