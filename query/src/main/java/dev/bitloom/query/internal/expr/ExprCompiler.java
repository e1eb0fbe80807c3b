package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.TextAutomaton;
import dev.bitloom.internal.chunk.TextMatcher;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Makes one thread's evaluators for one frame at a time, and shares those of equal subexpressions. */
public final class ExprCompiler {
    private final Map<Expr, Evaluator> made = new HashMap<>();
    private final Map<Integer, DataType> types;
    // The buffers of the functions that make strings or lists.
    private final List<Values> variable;
    private final boolean dictionaries;

    public ExprCompiler() {
        this(new HashMap<>(), new ArrayList<>(), true);
    }

    private ExprCompiler(Map<Integer, DataType> types, List<Values> variable, boolean dictionaries) {
        this.variable = variable;
        this.types = types;
        this.dictionaries = dictionaries;
    }

    /** A compiler for a subset of the rows, whose buffers must not be those of the whole block. */
    ExprCompiler branch() {
        return new ExprCompiler(types, variable, dictionaries);
    }

    /** A compiler that does not look for dictionaries. */
    ExprCompiler plain() {
        return new ExprCompiler(types, variable, false);
    }

    public static boolean hasVariableSize(DataType type) {
        return type.isNested() || type.kind() == DataType.Kind.STRING || type.kind() == DataType.Kind.BINARY;
    }

    /** Counts a buffer of results in {@link #bytesPerRow}. */
    void watch(Values out) {
        if (out instanceof Bytes || out instanceof Lists) {
            variable.add(out);
        }
    }

    /** About how many bytes of strings and lists its functions made of each row, in the last block that they saw. */
    public long bytesPerRow() {
        long bytes = 0;
        for (Values out : variable) {
            bytes += usedBytes(out) / Math.max(1, out.size);
        }
        return bytes;
    }

    private static long usedBytes(Values column) {
        long bytes = column instanceof Bytes text ? text.used : 0;
        if (column instanceof Lists lists) {
            for (Values child : lists.children) {
                bytes += (long) Long.BYTES * child.size + usedBytes(child);
            }
        }
        return bytes;
    }

    SubFrame subFrame() {
        return new SubFrame(index -> Objects.requireNonNull(types.get(index)));
    }

    public Evaluator[] compile(List<Expr> expressions) {
        Evaluator[] evaluators = new Evaluator[expressions.size()];
        for (int i = 0; i < evaluators.length; i++) {
            evaluators[i] = compile(expressions.get(i));
        }
        return evaluators;
    }

    public Evaluator compile(Expr expression) {
        Expr bare = expression.bare();
        Evaluator evaluator = made.get(bare);
        if (evaluator == null) {
            evaluator = make(bare);
            made.put(bare, evaluator);
        }
        return evaluator;
    }

    private Evaluator make(Expr expr) {
        Expr text = dictionaries && !expr.isColumn() ? PerEntryEvaluator.soleText(expr) : null;
        if (text != null) {
            return new PerEntryEvaluator(expr, text, this);
        }
        if (dictionaries && PerPairEvaluator.of(expr, this) instanceof Evaluator pairs) {
            return pairs;
        }
        return switch (expr.form()) {
            case COLUMN -> {
                types.put(expr.index(), expr.type());
                yield new Read(expr.index());
            }
            case CONSTANT -> new Broadcast(expr.value());
            case CALL -> call(expr);
            case AND, OR -> new AndOrEvaluator(expr, this);
            case CASE -> new CaseEvaluator(expr, this);
            case AGGREGATE, DEFERRED -> throw new IllegalStateException("The planner has left " + expr);
        };
    }

    /** Tests compressed text as it is, where both the function and the frame can. */
    private Evaluator call(Expr call) {
        Apply general = new Apply(call, arguments(call));
        watch(general.out);
        TextAutomaton automaton =
                !call.arguments().isEmpty() && call.argument(0).bare().isColumn()
                        ? call.operation().kernel().automaton(call.arguments())
                        : null;
        if (automaton == null) {
            return general;
        }
        TextMatcher matcher = new TextMatcher(automaton);
        Ints out = new Ints();
        return new Evaluator() {
            @Override
            Values compute(EvaluationFrame rows) {
                out.resetWithin(rows.rows(), 0, 1);
                return rows.match(call.argument(0).bare().index(), matcher, out) ? out : general.evaluate(rows);
            }
        };
    }

    private Evaluator[] arguments(Expr call) {
        if (call.operation().has(Operation.CHAINS)) {
            List<Expr> parts = new ArrayList<>(call.arguments());
            // A part that reads one string may be computed once for each entry of a dictionary, and so stays whole.
            while (parts.getFirst().isCall(call.operation().name())
                    && PerEntryEvaluator.soleText(parts.getFirst()) == null) {
                parts.addAll(0, parts.removeFirst().arguments());
            }
            return compile(parts);
        }
        Evaluator[] arguments = compile(call.arguments());
        if (arguments.length > 0) {
            arguments[0] = head(call.argument(0), call.operation().kernel().reach(call.arguments()));
        }
        return arguments;
    }

    /** Evaluates an expression for a reader that needs only so many leading bytes, if it is a string. */
    public Evaluator head(Expr expr, int reach) {
        Evaluator whole = compile(expr);
        Expr bare = expr.bare();
        if (reach == Bytes.WHOLE || !bare.isColumn() || PerEntryEvaluator.soleText(bare) == null) {
            return whole;
        }
        return new Evaluator() {
            @Override
            Values compute(EvaluationFrame rows) {
                return rows.head(bare.index(), reach);
            }
        };
    }

    private static final class Read extends Evaluator {
        private final int index;

        Read(int index) {
            this.index = index;
        }

        @Override
        Values compute(EvaluationFrame rows) {
            return rows.column(index);
        }
    }

    private static final class Broadcast extends Evaluator {
        private final Values value;
        private Values out;
        private int filled;

        Broadcast(Values value) {
            this.value = value;
            out = value.emptyLike();
        }

        @Override
        Values compute(EvaluationFrame rows) {
            if (rows.rows() > filled) {
                filled = Math.max(rows.rows(), Math.min(EvaluationFrame.BLOCK, 4 * filled));
                out = value.emptyLike();
                out.reset(filled);
                out.set(0, value, 0);
                spread();
            }
            out.size = rows.rows();
            return out;
        }

        // Every row refers to the one copy, and equal bounds tell kernels that an integer is constant.
        private void spread() {
            if (out.hasNulls) {
                Arrays.fill(out.validity, 0);
            }
            switch (out) {
                case Ints ints -> {
                    Arrays.fill(ints.values, ints.values[0]);
                    if (ints.wide) {
                        Arrays.fill(ints.high, ints.high[0]);
                    } else {
                        ints.bound(ints.values[0], ints.values[0]);
                    }
                }
                case Doubles doubles -> Arrays.fill(doubles.values, doubles.values[0]);
                case Bytes bytes -> Arrays.fill(bytes.ends, bytes.ends[0]);
                case Lists lists -> Arrays.fill(lists.ends, lists.ends[0]);
            }
        }
    }

    private static final class Apply extends Evaluator {
        private final Operation operation;
        private final FunctionKernel kernel;
        private final Evaluator[] arguments;
        private final boolean large;
        private final Values[] in;
        private final Values out;

        Apply(Expr call, Evaluator[] arguments) {
            this.operation = call.operation();
            this.kernel = operation.kernel().forThread();
            this.arguments = arguments;
            large = call.size() > 16 || call.kind() == DataType.Kind.STRING;
            in = new Values[arguments.length];
            out = Values.of(call.type());
        }

        @Override
        Values compute(EvaluationFrame rows) {
            out.reset(rows.rows());
            for (int i = 0; i < in.length; i++) {
                in[i] = arguments[i].evaluate(rows);
                if (!operation.has(Operation.SEES_NULLS)) {
                    out.addNullsOf(in[i]);
                }
            }
            if (large) {
                QueryRun.checkpointCurrent();
            }
            kernel.apply(in, out);
            return out;
        }
    }
}
