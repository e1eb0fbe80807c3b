package dev.bitloom.query.internal.expr;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.run.Run;
import dev.bitloom.query.internal.value.Errors;
import dev.bitloom.table.DataType;
import org.jspecify.annotations.Nullable;

/** Computes a function of one string column once for each entry of its dictionary, when that is less work. */
public final class PerEntry extends Evaluator {
    private static final int MAX_SIZE = 100_000;

    private final Expr expr;
    private final Expr text;
    private final Evaluator direct;
    private final Values out;
    private final int[] positions = new int[Frame.BLOCK];
    private @Nullable Dictionary current;
    private @Nullable Values table;
    private long rowsSeen;

    PerEntry(Expr expr, Expr text, Compiler compiler) {
        this.expr = expr;
        this.text = text;
        direct = compiler.plain().compile(expr);
        out = Values.of(expr.type());
    }

    /** The string column that is all that an expression reads, if there is one. */
    public static @Nullable Expr soleText(Expr expr) {
        Expr[] found = new Expr[1];
        return expr.size() <= MAX_SIZE && search(expr, found) ? found[0] : null;
    }

    private static boolean search(Expr expr, Expr[] found) {
        if (expr.isColumn()) {
            boolean same = found[0] == null || found[0].index() == expr.index();
            found[0] = expr;
            return same && (expr.kind() == DataType.Kind.STRING || expr.kind() == DataType.Kind.BINARY);
        }
        for (Expr argument : expr.arguments()) {
            if (!search(argument, found)) {
                return false;
            }
        }
        return true;
    }

    /**
     * The function's value for each entry and, last, for null. If it fails for some entry, which may belong to no row
     * that matters, there is no table.
     */
    public static @Nullable Values tabulate(Expr function, Dictionary dictionary) {
        Bytes entries = dictionary.entries();
        Evaluator evaluator = new Compiler().plain().compile(function.over(_ -> Expr.column(0, DataType.STRING)));
        Values table = Values.of(function.type());
        Bytes block = new Bytes();
        BatchFrame frame = new BatchFrame(0);
        try {
            for (int from = 0; from <= entries.size; from += Frame.BLOCK) {
                Run.checkpointCurrent();
                int count = Math.min(Frame.BLOCK, entries.size - from);
                block.reset(count);
                block.borrow(entries);
                System.arraycopy(entries.starts, from, block.starts, 0, count);
                System.arraycopy(entries.ends, from, block.ends, 0, count);
                if (count < Frame.BLOCK) {
                    block.appendNull();
                }
                table.append(evaluator.evaluate(frame.show(block.size, block)), 0, block.size);
            }
        } catch (BitloomException forSomeEntry) {
            Errors.rethrowUnlessOfValue(forSomeEntry);
            return null;
        }
        if (table instanceof Ints ints && !ints.wide) {
            ints.measure();
        }
        return table;
    }

    @Override
    Values compute(Frame rows) {
        Dictionary dictionary = rows.dictionary(text.index());
        if (dictionary == null) {
            return direct.evaluate(rows);
        }
        if (dictionary != current) {
            current = dictionary;
            table = null;
            rowsSeen = 0;
        }
        // The table is made once the rows have cost a fair part of what it will, and is tried only once.
        long worthwhile = dictionary.entries().size / 4;
        if (rowsSeen <= worthwhile && rowsSeen + rows.rows() > worthwhile) {
            table = tabulate(expr, dictionary);
        }
        rowsSeen += rows.rows();
        return table == null ? direct.evaluate(rows) : lookUp(table, rows.codes(text.index()), positions, out);
    }

    /** The rows of a table from {@link #tabulate} for some codes. The positions are room for a block. */
    public static Values lookUp(Values results, Ints codes, int[] positions, Values out) {
        int count = codes.size;
        for (int i = 0; i < count; i++) {
            positions[i] = codes.isNull(i) ? results.size - 1 : (int) codes.values[i];
        }
        Rows.pick(results, positions, count, out);
        return out;
    }
}
