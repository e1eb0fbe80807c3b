package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.hash.AppendingKeyIndex;
import dev.bitloom.query.internal.hash.DirectKeyIndex;
import dev.bitloom.query.internal.hash.KeyLayout;
import dev.bitloom.query.internal.hash.RowKeyIndex;
import dev.bitloom.query.internal.hash.WordKeyIndex;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/** One grouping's keys and accumulators, as chosen from the facts of its input. Immutable. */
public final class AggregationLayout {
    private static final long MAX_ARRAY_BYTES = 16 << 20;

    private final KeyLayout layout;
    // Each is computed once, however many calls need it.
    private final List<Expr> states = new ArrayList<>();
    private final List<Boolean> wordSized = new ArrayList<>();
    private final int[] stateOfCall;

    public AggregationLayout(KeyLayout layout, List<Expr> calls, IntFunction<ValueProperties> columns) {
        this.layout = layout;
        stateOfCall = new int[calls.size()];
        Map<Expr, Integer> positions = new HashMap<>();
        for (int i = 0; i < stateOfCall.length; i++) {
            // Finding an argument's range takes a pass over the statistics, and a sum has no use for it.
            ValueProperties argument = PrimitiveAggregate.in(calls.get(i)).kind() == PrimitiveAggregate.Kind.SUM
                    ? ValueProperties.unknown(calls.get(i).argument(0).type())
                    : ValueProperties.of(calls.get(i).argument(0), columns);
            Expr state = simplified(calls.get(i), argument);
            if (positions.putIfAbsent(state, states.size()) == null) {
                states.add(state);
                ValueRange range = argument.range();
                wordSized.add(calls.get(i).argument(0).type().isFloatingPoint()
                        || (range != null && range.min() > Long.MIN_VALUE && range.max() < Long.MAX_VALUE));
            }
            stateOfCall[i] = Objects.requireNonNull(positions.get(state));
        }
    }

    /**
     * A count of values that can neither be null nor fail is the count of rows. With keys, every group is known to have such a value.
     */
    private Expr simplified(Expr call, ValueProperties argument) {
        PrimitiveAggregate.Kind kind = PrimitiveAggregate.in(call).kind();
        if (kind != PrimitiveAggregate.Kind.COUNT && kind != PrimitiveAggregate.Kind.ANY) {
            return call;
        }
        if (argument.nullable() || call.argument(0).fails()) {
            return PrimitiveAggregate.of(PrimitiveAggregate.Kind.COUNT, DataType.INT64, call.argument(0));
        }
        return PrimitiveAggregate.of(layout.isEmpty() ? PrimitiveAggregate.Kind.COUNT : kind, DataType.INT64);
    }

    public KeyLayout layout() {
        return layout;
    }

    /** The aggregates to compute, in the order of a table's accumulators. Those without arguments count rows. */
    public List<Expr> states() {
        return states;
    }

    public int stateOf(int call) {
        return stateOfCall[call];
    }

    /** The size of an array indexed by the key, or 0 if that would be too large. */
    public int arraySlots(long memory) {
        long slots = layout.slots();
        return slots == 1 || arrayBytes() <= Math.min(MAX_ARRAY_BYTES, memory) ? (int) slots : 0;
    }

    public double arrayBytes() {
        return layout.slots() * Math.max(0.125, 8.0 * states.size());
    }

    /** Whether some state keeps every value of its group, and so grows with the rows. */
    public boolean keepsValues() {
        for (Expr state : states) {
            if (PrimitiveAggregate.in(state).keepsValues()) {
                return true;
            }
        }
        return false;
    }

    /** Whether rows that are sorted by the keys are grouped faster. */
    public boolean gainsFromOrder() {
        return layout.oneWord() && arraySlots(MAX_ARRAY_BYTES) == 0;
    }

    public GroupTable array(int slots) {
        return new GroupTable(this, new DirectKeyIndex(slots), slots);
    }

    public GroupTable hashed(int expected) {
        return new GroupTable(
                this,
                layout.oneWord() ? new WordKeyIndex(expected) : new RowKeyIndex(layout.emptyColumns(), expected),
                expected);
    }

    /** A table with a group for each run of equal keys, so that a key may have several. */
    public GroupTable ofRuns(int expected) {
        return new GroupTable(this, new AppendingKeyIndex(layout.emptyColumns(), expected), expected);
    }

    public Accumulator accumulator(int state) {
        Expr call = states.get(state);
        PrimitiveAggregate function = PrimitiveAggregate.in(call);
        PrimitiveAggregate.Kind kind = function.kind();
        return switch (kind) {
            case COUNT -> new Count();
            case ANY -> new GroupPresence(false);
            case SUM -> call.type().isFloatingPoint() ? new FloatSum() : new ExactSum(call.type());
            case MIN, MAX ->
                wordSized.get(state)
                        ? new WordExtreme(kind == PrimitiveAggregate.Kind.MAX)
                        : BestRow.extreme(kind == PrimitiveAggregate.Kind.MAX, call.arguments());
            case ARG_MIN, ARG_MAX -> BestRow.extreme(kind == PrimitiveAggregate.Kind.ARG_MAX, call.arguments());
            case VAR_POP, VAR_SAMP -> new Variance(kind == PrimitiveAggregate.Kind.VAR_SAMP);
            case COVAR_POP, COVAR_SAMP, CORR -> new Covariance(kind);
            case APPROX_DISTINCT -> new DistinctSketch(call.argument(0).type());
            case FIRST -> BestRow.first(function.order(), call.arguments());
            case LIST, STRING_AGG, ORDERED_SUM, MODE -> new OrderedValues(function, call.arguments());
            case QUANTILE_CONT, QUANTILE_DISC ->
                new Quantile(function, call.argument(0).type(), wordSized.get(state));
        };
    }
}
