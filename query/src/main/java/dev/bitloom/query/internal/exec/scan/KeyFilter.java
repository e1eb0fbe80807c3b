package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.filter.LongRangeSet;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.hash.KeyBitmap;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one side of a join, as a condition on the other side: exactly if they are few or lie close together, and
 * else as a bit for each hash. Immutable.
 */
public final class KeyFilter implements FunctionKernel {
    private static final int FEW = 16;
    private static final int BITS_PER_KEY = 16;
    private static final AtomicLong NAMES = new AtomicLong();

    private final String name = "among_keys_" + NAMES.incrementAndGet();
    private @Nullable ValueRange range;
    private @Nullable Values few;
    private @Nullable KeyBitmap exact;
    private long[] hashed = {};
    private @Nullable LongRangeSet ranges;

    /** Takes one column of a join's build side. Unless it is to be {@code selective}, it keeps just the range of integers. */
    public KeyFilter(SpillableRows spillable, int column, boolean selective) {
        long memory = spillable.store().run().allowance(Allowance.KEY_FILTER);
        boolean[] words = {spillable.store().newColumns()[column] instanceof Ints};
        spillable.forEach(page -> {
            words[0] = words[0] && !((Ints) page.column(column)).wide;
            range = words[0] ? KeyBitmap.rangeOf((Ints) page.column(column), range) : null;
        });
        if (spillable.rows() <= FEW) {
            few = spillable.gather().column(column);
        } else if (selective && range != null && KeyBitmap.suits(range, spillable.rows(), memory)) {
            KeyBitmap bitmap = new KeyBitmap(range);
            spillable.forEach(page -> bitmap.add((Ints) page.column(column)));
            exact = bitmap;
        } else if (selective && spillable.rows() < memory * Byte.SIZE / 2 / BITS_PER_KEY) {
            hashed = new long[2 * Integer.highestOneBit((int) spillable.rows() * BITS_PER_KEY / Long.SIZE)];
            long[] hashes = new long[EvaluationFrame.BLOCK];
            spillable.forEach(page -> {
                KeyIndex.hash(new Values[] {page.column(column)}, page.rows(), hashes);
                for (int row = 0; row < page.rows(); row++) {
                    hashed[word(hashes[row])] |= mask(hashes[row]);
                }
            });
        }
        spillable.store().run().memory().overheadAccount().hold(8L * (exact == null ? hashed : exact.bits).length);
    }

    /** Takes keys that have been collected already. The bitmap must not change. */
    public KeyFilter(KeyBitmap keys) {
        exact = keys;
    }

    private int word(long hash) {
        return (int) (hash >>> 32) & hashed.length - 1;
    }

    private static long mask(long hash) {
        return 1L << (hash >>> 20) | 1L << (hash >>> 26);
    }

    /** A condition that holds wherever a column has one of the keys. */
    public Expr on(Expr column) {
        List<Expr> terms = new ArrayList<>();
        if (few != null) {
            for (int row = 0; row < few.size; row++) {
                Values one = few.emptyLike();
                one.append(few, row, 1);
                terms.add(
                        few.isNull(row)
                                ? Expr.FALSE
                                : Comparisons.compare(
                                        Comparisons.EQUAL, column, Expr.constant(column.type(), one, false)));
            }
            return Expr.junction(Expr.Form.OR, terms);
        }
        if (range != null && exact == null) {
            terms.add(Comparisons.compare(
                    Comparisons.GREATER | Comparisons.EQUAL, column, Expr.of(column.type(), range.min())));
            terms.add(Comparisons.compare(
                    Comparisons.LESS | Comparisons.EQUAL, column, Expr.of(column.type(), range.max())));
        }
        if (exact != null || hashed.length > 0) {
            terms.add(Expr.call(new Operation(name, this, 0), DataType.BOOLEAN, List.of(column)));
        }
        return Expr.junction(Expr.Form.AND, terms);
    }

    /** The keys, if it knows them exactly. */
    synchronized @Nullable LongRangeSet ranges() {
        if (ranges == null && exact != null) {
            ranges = LongRangeSet.ofBits(exact.bits, exact.range.min(), exact.range.max());
        }
        return ranges;
    }

    @Override
    public void apply(Values[] in, Values out) {
        long[] results = ((Ints) out).values;
        if (exact != null) {
            exact.test(((Ints) in[0]).values, out.size, results);
        } else {
            KeyIndex.hash(in, out.size, results);
            for (int row = 0; row < out.size; row++) {
                long missing = mask(results[row]) & ~hashed[word(results[row])];
                results[row] = ~(missing | -missing) >>> 63;
            }
        }
        ((Ints) out).bound(0, 1);
    }
}
