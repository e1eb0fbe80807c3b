package dev.bitloom.query.internal.function;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.TextAutomaton;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.NestedCasts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.value.CalendarUnit;
import dev.bitloom.query.internal.value.DoubleBits;
import dev.bitloom.query.internal.value.Intervals;
import dev.bitloom.table.DataType;
import dev.bitloom.table.DataType.Kind;
import dev.bitloom.table.Interval;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Comparisons, null tests, IN and the logical operators. A constant operand is always put on the right. */
public final class Comparisons {
    /** The outcomes that a comparison accepts, as bits. */
    public static final int LESS = 1;

    public static final int EQUAL = 2;
    public static final int GREATER = 4;

    private static final List<String> BY_OUTCOMES = List.of("", "<", "=", "<=", ">", "!=", ">=");

    private Comparisons() {}

    static void define() {
        Functions.define("<,=,<=,>,!=,>=", call -> {
            int outcomes = BY_OUTCOMES.indexOf(call.takes(2).name());
            List<Expr> sides = comparable(call, outcomes == EQUAL || outcomes == (LESS | GREATER));
            return compare(outcomes, sides.get(0), sides.get(1));
        });
        Functions.define("between", call -> {
            List<Expr> parts = comparable(call.takes(3), false);
            return Expr.junction(
                    Expr.Form.AND,
                    List.of(
                            compare(GREATER | EQUAL, parts.get(0), parts.get(1)),
                            compare(LESS | EQUAL, parts.get(0), parts.get(2))));
        });
        Functions.define("in", Comparisons::in);
        Functions.define("and,or", call -> {
            List<Expr> terms = new ArrayList<>();
            for (Expr term : call.arguments()) {
                terms.add(Casts.cast(term, DataType.BOOLEAN));
            }
            return call.name().equals("and")
                    ? Expr.junction(Expr.Form.AND, terms)
                    : Expr.junction(Expr.Form.OR, RowMembership.merged(terms));
        });
        Functions.define("not", call -> not(Casts.cast(call.takes(1).get(0), DataType.BOOLEAN)));
        Functions.define("is null", call -> isNull(call.takes(1).get(0)));
        Functions.define("is not null", call -> not(isNull(call.takes(1).get(0))));
        Functions.define("is not distinct from", Comparisons::same);
        Functions.define("is distinct from", call -> not(same(call)));
    }

    /** The outcomes that a comparison accepts, or 0 for any other expression. */
    public static int outcomes(Expr expr) {
        return expr.form() == Expr.Form.CALL
                ? Math.max(0, BY_OUTCOMES.indexOf(expr.operation().name()))
                : 0;
    }

    /** Something whose plain order and equality are those that SQL gives the expression. */
    public static Expr key(Expr expr) {
        if (expr.kind() != Kind.INTERVAL) {
            return expr.type().isNested() ? NestedCasts.key(expr) : expr;
        }
        FunctionKernel.Row length = (in, row, out) -> {
            Interval value = Intervals.get((Ints) in[0], row);
            BigInteger days = BigInteger.valueOf((long) value.months() * Intervals.MONTH_DAYS + value.days());
            ((Ints) out)
                    .set(
                            row,
                            days.multiply(BigInteger.valueOf(CalendarUnit.DAY_MICROS))
                                    .add(BigInteger.valueOf(value.micros())));
        };
        return Expr.call(new Operation("length_of", FunctionKernel.byRow(length), 0), DataType.INT128, List.of(expr));
    }

    private static List<Expr> comparable(FunctionCall call, boolean equality) {
        DataType type = TypeCoercion.compared(call.arguments(), equality);
        List<Expr> keys = new ArrayList<>(call.count());
        for (Expr argument : call.arguments()) {
            keys.add(key(Casts.cast(argument, type)));
        }
        return keys;
    }

    /** Compares two keys of one type. */
    public static Expr compare(int outcomes, Expr left, Expr right) {
        if (left.isConstant() && !right.isConstant()) {
            return compare(outcomes & EQUAL | (outcomes & LESS) << 2 | outcomes >> 2, right, left);
        }
        return Expr.call(
                new Operation(BY_OUTCOMES.get(outcomes), new Compare(outcomes), 0),
                DataType.BOOLEAN,
                List.of(left, right));
    }

    private static final class Compare implements FunctionKernel {
        private static final long HALF = Long.MAX_VALUE / 2;

        private final int outcomes;
        private long[] words = {};

        Compare(int outcomes) {
            this.outcomes = outcomes;
        }

        @Override
        public FunctionKernel forThread() {
            return new Compare(outcomes);
        }

        @Override
        public int reach(List<Expr> arguments) {
            return arguments.get(1).isConstant() && arguments.get(1).value() instanceof Bytes constant
                    ? constant.length(0)
                    : Bytes.WHOLE;
        }

        @Override
        public @Nullable TextAutomaton automaton(List<Expr> arguments) {
            return arguments.get(1).isConstant() && arguments.get(1).value() instanceof Bytes constant
                    ? TextAutomaton.comparing(
                            constant.bytes(0),
                            (outcomes & LESS) != 0,
                            (outcomes & EQUAL) != 0,
                            (outcomes & GREATER) != 0)
                    : null;
        }

        @Override
        public void apply(Values[] in, Values out) {
            long[] results = ((Ints) out).values;
            int count = out.size;
            if (in[0] instanceof Ints a && in[1] instanceof Ints b && small(a) && small(b)) {
                bySign(a.values, b.values, results, count);
            } else if (in[0] instanceof Doubles a && in[1] instanceof Doubles b) {
                byWords(a.values, b.values, results, count);
            } else if (in[0] instanceof Bytes a && in[1] instanceof Bytes b) {
                bySummary(a, b, results, count);
            } else {
                for (int i = 0; i < count; i++) {
                    results[i] = outcomes >> Integer.signum(in[0].compare(i, in[1], i)) + 1 & 1;
                }
            }
            ((Ints) out).bound(0, 1);
        }

        private void byWords(double[] a, double[] b, long[] out, int count) {
            if (words.length < count) {
                words = new long[count];
            }
            long[] other = words;
            DoubleBits.sortable(a, count, out);
            DoubleBits.sortable(b, count, other);
            // Each word becomes -1 if it is the less. They are compared by halves, whose difference cannot overflow.
            for (int i = 0; i < count; i++) {
                long half = (out[i] >> 1) - (other[i] >> 1);
                long last = (out[i] & 1) - (other[i] & 1);
                out[i] = (half - (last >>> 63)) >> 63;
                other[i] = (-half - (-last >>> 63)) >> 63;
            }
            bySign(out, other, out, count);
        }

        private void bySummary(Bytes a, Bytes b, long[] out, int count) {
            boolean ordering = outcomes != EQUAL && outcomes != (LESS | GREATER);
            for (int i = 0; i < count; i++) {
                long difference = a.summary(i) - b.summary(i);
                if (difference == 0 && a.length(i) >= Long.BYTES) {
                    difference = ordering || a.length(i) == b.length(i) ? a.compare(i, b, i) : 1;
                }
                out[i] = outcomes >> Long.signum(difference) + 1 & 1;
            }
        }

        private static boolean small(Ints ints) {
            return !ints.wide && ints.min >= -HALF && ints.max <= HALF;
        }

        // Without a branch, so that the compiler vectorises it.
        private void bySign(long[] a, long[] b, long[] out, int count) {
            long flip = outcomes >> 1 & 1;
            long less = (outcomes ^ flip) & 1;
            long greater = (outcomes >> 2 ^ flip) & 1;
            for (int i = 0; i < count; i++) {
                out[i] = ((a[i] - b[i]) >>> 63 & less | (b[i] - a[i]) >>> 63 & greater) ^ flip;
            }
        }
    }

    public static Expr not(Expr condition) {
        int outcomes = outcomes(condition);
        if (outcomes != 0) {
            return compare(7 - outcomes, condition.argument(0), condition.argument(1));
        }
        if (condition.isCall("not")) {
            return condition.argument(0);
        }
        FunctionKernel kernel = (in, out) -> {
            long[] values = ((Ints) in[0]).values;
            long[] results = ((Ints) out).values;
            for (int i = 0; i < out.size; i++) {
                results[i] = ~values[i] & 1;
            }
            ((Ints) out).bound(0, 1);
        };
        return Expr.call(new Operation("not", kernel, 0), DataType.BOOLEAN, List.of(condition));
    }

    public static Expr isNull(Expr operand) {
        FunctionKernel kernel = (in, out) -> {
            Ints results = (Ints) out;
            Arrays.fill(results.values, 0, out.size, 0);
            if (in[0].hasNulls) {
                Kernels.BEST.select(results.values, out.size, in[0].validity, 1, results.values);
            }
            results.bound(0, 1);
        };
        return Expr.call(
                new Operation("is_null", FunctionKernel.reading(0, kernel), Operation.SEES_NULLS),
                DataType.BOOLEAN,
                List.of(operand));
    }

    private static Expr same(FunctionCall call) {
        return Expr.call(
                new Operation("is_same", new Same(new Compare(EQUAL)), Operation.SEES_NULLS),
                DataType.BOOLEAN,
                comparable(call.takes(2), true));
    }

    private record Same(FunctionKernel equal) implements FunctionKernel {
        @Override
        public FunctionKernel forThread() {
            return new Same(equal.forThread());
        }

        @Override
        public void apply(Values[] in, Values out) {
            equal.apply(in, out);
            long[] results = ((Ints) out).values;
            for (int row = 0; (in[0].hasNulls || in[1].hasNulls) && row < out.size; row++) {
                long left = in[0].validMask(row);
                long right = in[1].validMask(row);
                results[row] = (results[row] & left & right) | (~(left | right) & 1);
            }
        }
    }

    private static Expr in(FunctionCall call) {
        List<Expr> parts = comparable(call.takes(2, Integer.MAX_VALUE), true);
        return among(parts.getFirst(), parts.subList(1, parts.size()));
    }

    /** Whether a key equals one of some others of its type. */
    static Expr among(Expr subject, List<Expr> candidates) {
        Set<Values> constants = new TreeSet<>((a, b) -> a.compare(0, b, 0));
        List<Expr> terms = new ArrayList<>();
        for (Expr candidate : candidates) {
            if (candidate.isConstant() && !candidate.isNull()) {
                constants.add(candidate.value());
            } else {
                terms.add(compare(EQUAL, subject, candidate));
            }
        }
        if (!constants.isEmpty()) {
            Values set = Values.of(subject.type());
            constants.forEach(value -> set.append(value, 0, 1));
            Expr sorted = Expr.constant(subject.type(), set, false);
            terms.addFirst(
                    set.size == 1
                            ? compare(EQUAL, subject, sorted)
                            : Expr.call(
                                    new Operation("in", new ConstantSet(set), 0),
                                    DataType.BOOLEAN,
                                    List.of(subject, sorted)));
        }
        return Expr.junction(Expr.Form.OR, terms);
    }

    /** Whether no function can tell equal values apart, as one can 0.0 and -0.0, or one day and 24 hours. */
    public static boolean equalMeansSame(DataType type) {
        return !type.isFloatingPoint() && type.kind() != DataType.Kind.INTERVAL && !type.isNested();
    }
}
