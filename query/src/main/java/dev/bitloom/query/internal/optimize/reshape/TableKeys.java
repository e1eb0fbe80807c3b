package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.scan.KeyFilter;
import dev.bitloom.query.internal.exec.scan.SharedScan;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.hash.KeyBitmap;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.optimize.runtime.PlanFacts;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.BitSet;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The values that an integer column has in the rows of a scan, read into a bitmap.
 *
 * @param distinct how many values there are
 * @param rows how many rows have a value
 */
record TableKeys(KeyBitmap bitmap, long distinct, long rows) {
    static final double NANOS_PER_ROW = 1.5;

    private static final long MAX_SPAN = 1 << 28;

    /** The proven range of a column, if a bitmap of it is worth its memory. */
    static @Nullable ValueRange rangeOf(Plan.Scan table, int column, PlanFacts facts, QueryRun run) {
        if (!(Values.of(table.source().schema().column(column).type()) instanceof Ints)) {
            return null;
        }
        SharedScan scan = facts.column(table.source(), column);
        ValueRange range = scan.facts(column).range();
        long most = Math.min(
                Math.min(MAX_SPAN, run.allowance(Allowance.KEY_FILTER) * Byte.SIZE / run.threads()),
                64 * scan.estimateRows());
        return range != null && Long.compareUnsigned(range.max() - range.min(), most) < 0 ? range : null;
    }

    static TableKeys read(Plan.Scan table, int column, ValueRange range, QueryRun run) {
        BitSet read = new BitSet();
        read.set(column);
        long bytes = (range.max() - range.min()) / Byte.SIZE;
        Account account = run.memory().overheadAccount();
        account.hold(bytes * (1 + run.threads()));
        KeyBitmap all = new KeyBitmap(range);
        LongAdder rows = new LongAdder();
        EarlyScan.read(table, read, run, () -> new EarlyScan.Sink() {
            private final KeyBitmap own = new KeyBitmap(range);

            @Override
            public boolean take(EvaluationFrame block) {
                Ints keys = (Ints) block.column(column);
                own.add(keys);
                rows.add(keys.size - keys.nullCount());
                return true;
            }

            @Override
            public void close() {
                synchronized (all) {
                    Bitmaps.or(all.bits, own.bits, own.bits.length);
                }
            }
        });
        account.hold(bytes);
        return new TableKeys(all, Bitmaps.count(all.bits, 0, all.bits.length), rows.sum());
    }

    boolean areUnique() {
        return distinct == rows;
    }

    /** A condition that is true where a column has one of the values, given what is known of that column. */
    Expr contain(Expr column, DataType keyType, ValueProperties known) {
        BitSet bits = BitSet.valueOf(bitmap.bits);
        if (bits.length() - bits.nextSetBit(0) != distinct) {
            return distinct == 0 ? Expr.FALSE : new KeyFilter(bitmap).on(column);
        }
        ValueRange range =
                new ValueRange(bitmap.range.min() + bits.nextSetBit(0), bitmap.range.min() + bits.length() - 1);
        return !known.nullable()
                        && known.range() != null
                        && range.union(known.range()).equals(range)
                ? Expr.TRUE
                : within(column, keyType, range);
    }

    static Expr within(Expr column, DataType boundType, ValueRange range) {
        return Conjuncts.both(
                Functions.call(">=", column, Expr.of(boundType, range.min())),
                Functions.call("<=", column, Expr.of(boundType, range.max())));
    }
}
