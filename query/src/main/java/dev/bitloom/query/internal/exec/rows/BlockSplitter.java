package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.SubFrame;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.table.DataType;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Splits blocks from which expressions would make too many bytes. It starts with a few rows, and goes by what the rows before
 * have made.
 */
public final class BlockSplitter extends ForwardingReader {
    private static final long BLOCK_BYTES = 2 << 20;
    private static final int GROWTH = 8;

    private final ExprCompiler compiler;
    private final SubFrame part;
    private final int[] positions = new int[BLOCK + Values.SLACK];
    private @Nullable EvaluationFrame whole;
    private int from;
    private int most = 1;

    private BlockSplitter(Relation.Reader source, ExprCompiler compiler, IntFunction<DataType> types) {
        super(source);
        this.compiler = compiler;
        part = new SubFrame(types);
    }

    /** The reader itself, unless the expressions make strings or lists. Only the columns that they read may be asked for. */
    public static Relation.Reader around(Relation.Reader source, List<Expr> expressions, ExprCompiler compiler) {
        Map<Integer, DataType> types = new HashMap<>();
        return scan(expressions, types)
                ? new BlockSplitter(source, compiler, column -> Objects.requireNonNull(types.get(column)))
                : source;
    }

    /** The same for a reader whose other columns are passed on. */
    public static Relation.Reader around(
            Relation.Reader source, List<Expr> expressions, ExprCompiler compiler, List<DataType> types) {
        return scan(expressions, new HashMap<>()) ? new BlockSplitter(source, compiler, types::get) : source;
    }

    /** Notes the types of the columns, and returns whether some function makes values of no fixed size. */
    private static boolean scan(List<Expr> expressions, Map<Integer, DataType> types) {
        Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Expr> open = new ArrayDeque<>(expressions);
        boolean variable = false;
        for (Expr expr = open.poll(); expr != null; expr = open.poll()) {
            if (expr.isColumn()) {
                types.put(expr.index(), expr.type());
            } else if (!expr.isConstant() && seen.add(expr)) {
                variable |= expr.form() != Expr.Form.AGGREGATE && ExprCompiler.hasVariableSize(expr.type());
                open.addAll(expr.arguments());
            }
        }
        return variable;
    }

    @Override
    public void open(int morsel) {
        whole = null;
        source.open(morsel);
    }

    @Override
    public @Nullable EvaluationFrame next() {
        EvaluationFrame rows = whole;
        if (rows == null || from == rows.rows()) {
            rows = source.next();
            whole = rows;
            from = 0;
        }
        if (rows == null) {
            return null;
        }
        most = Math.clamp(BLOCK_BYTES / Math.max(1, compiler.bytesPerRow()), 1, Math.min(BLOCK, GROWTH * most));
        int count = Math.min(most, rows.rows() - from);
        for (int i = 0; count < rows.rows() && i < count; i++) {
            positions[i] = from + i;
        }
        from += count;
        return part.select(rows, positions, count);
    }

    @Override
    public void narrow(int column, ValueRange range, boolean nulls) {
        source.narrow(column, range, nulls);
    }
}
