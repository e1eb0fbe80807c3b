package dev.bitloom.column;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.bits.BitBufferMut;
import dev.bitloom.bits.DenseBitVec;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.filter.LongRangeSet;
import dev.bitloom.internal.filter.RangeSetFilter;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.vec.FixedVec;
import dev.bitloom.vec.LongVec;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The engine's kernels over a column, a chunk or a vector. A test gives a selection, with a bit for every row; {@link
 * #where} narrows a scan to one. No null passes a test or counts in an aggregate.
 *
 * <p>Immutable, so threads may share it. A scan has nothing to close, and throws an {@link IllegalStateException} once its
 * column is closed.
 */
public sealed class IntegerScan permits IntegerColumn, IntegerChunk {
    static final Column LONGS = new Column("value", DataType.INT64);

    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    private static final Thread NO_OWNER = new Thread(null, () -> {}, "bitloom-unstarted", 0, false);

    final List<Stretch> stretches;
    /** Runs work if the memory can be read, and throws otherwise. */
    final Consumer<Runnable> guard;

    private final Column column;
    private final long rows;
    private final @Nullable DenseBitVec selection;
    private final int threads;

    private interface Test {
        void keep(Stretch stretch, long[] selected, Scratch scratch);
    }

    private interface Visit {
        void accept(int index, long[] selected, Scratch scratch);
    }

    IntegerScan(Column column, List<Stretch> stretches, Consumer<Runnable> guard) {
        this(column, stretches, guard, null, Runtime.getRuntime().availableProcessors());
    }

    private IntegerScan(
            Column column,
            List<Stretch> stretches,
            Consumer<Runnable> guard,
            @Nullable DenseBitVec selection,
            int threads) {
        this.column = column;
        this.stretches = stretches;
        this.guard = guard;
        this.selection = selection;
        this.threads = threads;
        rows = stretches.isEmpty()
                ? 0
                : stretches.getLast().first() + stretches.getLast().rows();
    }

    /**
     * A scan of a vector where it lies, with its values as signed longs. An unsigned {@code FixedVec} and a sliced {@code
     * VarVec} are scanned without decoding. The vector's size must not change while the scan is in use.
     */
    public static IntegerScan of(LongVec vec) {
        IntegerScan scan = new IntegerScan(LONGS, VecEncoding.stretches(vec), Runnable::run);
        return vec instanceof FixedVec packed && isShared(packed.segment()) ? scan : scan.withThreads(1);
    }

    // Only its owner may read the memory of a confined arena.
    private static boolean isShared(MemorySegment memory) {
        return memory.isAccessibleBy(NO_OWNER);
    }

    /** The name and the type. Values are a decimal's unscaled digits, a date's days, and a time's units. */
    public final Column column() {
        return column;
    }

    /** The number of rows, selected or not, and so the length of a selection. */
    public final long rowCount() {
        return rows;
    }

    /** A scan of those of this one's rows whose bits are set. The bits are not copied. */
    public final IntegerScan where(DenseBitVec rowsToKeep) {
        requireLength(rowsToKeep);
        DenseBitVec both = selection == null
                ? rowsToKeep
                : BitBufferMut.copyOf(selection).freeze().and(rowsToKeep);
        return new IntegerScan(column, stretches, guard, both, isShared(both.segment()) ? threads : 1);
    }

    private void requireLength(DenseBitVec bits) {
        if (bits.length() != rows) {
            throw new IllegalArgumentException(
                    "The selection has " + bits.length() + " bits, but there are " + rows + " rows");
        }
    }

    /**
     * The same scan on at most this many threads, the caller's among them. The default is one for each processor, but one in
     * all for memory that is confined to a thread and for any vector but a {@code FixedVec}.
     */
    public final IntegerScan withThreads(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("A scan needs at least 1 thread, not " + count);
        }
        return new IntegerScan(column, stretches, guard, selection, count);
    }

    public final BitBuffer equalTo(long value) {
        return between(value, value);
    }

    public final BitBuffer notEqualTo(long value) {
        return within(LongRangeSet.of(value, value).complement());
    }

    public final BitBuffer lessThan(long value) {
        return value == Long.MIN_VALUE ? between(1, 0) : atMost(value - 1);
    }

    public final BitBuffer atMost(long value) {
        return between(Long.MIN_VALUE, value);
    }

    public final BitBuffer greaterThan(long value) {
        return value == Long.MAX_VALUE ? between(1, 0) : atLeast(value + 1);
    }

    public final BitBuffer atLeast(long value) {
        return between(value, Long.MAX_VALUE);
    }

    /** The rows from {@code low} to {@code high}, both included; none if {@code low > high}. */
    public final BitBuffer between(long low, long high) {
        return select((stretch, selected, scratch) -> stretch.keepRange(low, high, selected, scratch));
    }

    /** The rows that have one of these values, which may come in any order. */
    public final BitBuffer in(long... values) {
        return within(LongRangeSet.ofValues(values));
    }

    private BitBuffer within(LongRangeSet set) {
        RangeSetFilter filter = new RangeSetFilter(
                set,
                stretches.stream().mapToLong(Stretch::min).min().orElse(0),
                stretches.stream().mapToLong(Stretch::max).max().orElse(0));
        return select(filter::filter);
    }

    private BitBuffer select(Test test) {
        long[] result = new long[Words.arrayLength(Words.wordsFor(rows) + 1)];
        forEachSelected(false, (index, selected, scratch) -> {
            Stretch stretch = stretches.get(index);
            test.keep(stretch, selected, scratch);
            write(selected, stretch.words(), result, stretch.first());
        });
        return BitBuffer.wrap(result, 0, rows);
    }

    // Another thread may have rows in the first word and in the last two, unless all stretches are whole words.
    private static void write(long[] bits, int words, long[] target, long first) {
        int at = (int) (first >>> 6);
        long carry = 0;
        if (first % Long.SIZE == 0) {
            System.arraycopy(bits, 0, target, at, words - 1);
            merge(target, at + words - 1, bits[words - 1]);
            return;
        }
        for (int i = 0; i < words; i++) {
            long word = carry | bits[i] << first;
            carry = bits[i] >>> -first;
            if (i == 0 || i == words - 1) {
                merge(target, at + i, word);
            } else {
                target[at + i] = word;
            }
        }
        merge(target, at + words, carry);
    }

    @SuppressWarnings("UnusedVariable")
    private static void merge(long[] target, int index, long bits) {
        long before = (long) WORDS.getAndBitwiseOr(target, index, bits);
    }

    /** The number of selected rows that are not null. */
    public final long count() {
        LongAdder count = new LongAdder();
        forEachSelected(
                false,
                (index, selected, _) ->
                        count.add(Bitmaps.count(selected, stretches.get(index).rows())));
        return count.sum();
    }

    /** The sum, or 0 without values. One beyond a {@code long} is a {@link BitloomException}; see {@link #exactSum}. */
    public final long sum() {
        BigInteger sum = exactSum();
        if (sum.bitLength() >= Long.SIZE) {
            throw new BitloomException(
                    BitloomException.Kind.OVERFLOW,
                    "The sum of column \"" + column.name() + "\" is " + sum + ", which is no long. Use exactSum.");
        }
        return sum.longValue();
    }

    public final BigInteger exactSum() {
        AtomicReference<BigInteger> sum = new AtomicReference<>(BigInteger.ZERO);
        forEachSelected(
                false,
                (index, selected, scratch) ->
                        sum.accumulateAndGet(stretches.get(index).sum(selected, scratch), BigInteger::add));
        return Objects.requireNonNull(sum.get());
    }

    /** The least value. Without a selection, a column or chunk knows it and decodes nothing. */
    public final OptionalLong min() {
        return extreme(false);
    }

    /** The greatest value, as in {@link #min}. */
    public final OptionalLong max() {
        return extreme(true);
    }

    private OptionalLong extreme(boolean greatest) {
        long flip = greatest ? -1 : 0;
        LongAccumulator least = new LongAccumulator(Math::min, Long.MAX_VALUE);
        LongAdder seen = new LongAdder();
        forEachSelected(false, (index, selected, scratch) -> {
            Stretch stretch = stretches.get(index);
            if (((greatest ? stretch.max() : stretch.min()) ^ flip) < least.get()) {
                least.accumulate(stretch.extreme(greatest, selected, scratch) ^ flip);
            }
            seen.increment();
        });
        return seen.sum() == 0 ? OptionalLong.empty() : OptionalLong.of(least.get() ^ flip);
    }

    /** Gathers the values of the selected rows, in order, with 0 for each null. */
    public final long[] toArray() {
        long[] offsets = new long[stretches.size() + 1];
        for (int i = 0; i < stretches.size(); i++) {
            long first = stretches.get(i).first();
            int count = stretches.get(i).rows();
            offsets[i + 1] = offsets[i] + (selection == null ? count : selection.countOnes(first, first + count));
        }
        long[] values = new long[Words.arrayLength(offsets[stretches.size()])];
        forEachSelected(
                true,
                (index, selected, scratch) ->
                        stretches.get(index).gather(selected, values, (int) offsets[index], scratch));
        return values;
    }

    /** A bit for each value of {@link #toArray}, which is clear for a null. */
    public final BitBuffer validity() {
        BitBufferMut all = new BitBufferMut();
        withThreads(1).forEachSelected(true, (index, selected, scratch) -> {
            Stretch stretch = stretches.get(index);
            long[] valid = scratch.takeLongs(stretch.words());
            stretch.validity(valid);
            Bitmaps.compress(valid, selected, 0, stretch.words());
            all.append(BitBuffer.wrap(valid, 0, Bitmaps.count(selected, stretch.rows())));
            scratch.releaseLongs();
        });
        return all.freeze();
    }

    /** Visits each stretch in which some row is selected. */
    private void forEachSelected(boolean withNulls, Visit visit) {
        AtomicInteger next = new AtomicInteger();
        guard.accept(() -> WorkerPool.run(Math.min(threads, stretches.size() / 2), () -> {
            Scratch scratch = new Scratch();
            for (int index = next.getAndIncrement(); index < stretches.size(); index = next.getAndIncrement()) {
                Stretch stretch = stretches.get(index);
                long[] selected = scratch.takeLongs(stretch.words());
                if (selection == null) {
                    Bitmaps.fill(selected, stretch.rows());
                } else {
                    selection.copyWords(stretch.first(), stretch.rows(), selected, 0);
                }
                if (!withNulls) {
                    stretch.dropNulls(selected, scratch);
                }
                if (Bitmaps.next(selected, 0, stretch.rows()) < stretch.rows()) {
                    visit.accept(index, selected, scratch);
                }
                scratch.releaseLongs();
            }
        }));
    }
}
