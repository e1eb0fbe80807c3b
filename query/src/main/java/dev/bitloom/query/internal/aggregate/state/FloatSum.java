package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.FloatChunk;
import java.util.Arrays;

/** Sums doubles, in whatever order the rows come. */
final class FloatSum extends Accumulator {
    private static final int GATHERED_WORDS = 64;

    private double[] sums = {};
    private double[] block = {};

    @Override
    public void grow(int groups) {
        sums = Arrays.copyOf(sums, groups);
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        Doubles doubles = (Doubles) arguments[0];
        double[] values = doubles.values;
        if (groups.few == 1) {
            sums[(int) groups.fewIds[0]] += sum(doubles.hasNulls ? zeroed(doubles, groups.rows) : values, groups.rows);
        } else if (doubles.hasNulls) {
            for (int row = 0; row < groups.rows; row++) {
                long valid = doubles.validMask(row);
                sums[(int) groups.ids[row]] += Double.longBitsToDouble(Double.doubleToRawLongBits(values[row]) & valid);
            }
        } else {
            for (int row = 0; row < groups.rows; row++) {
                sums[(int) groups.ids[row]] += values[row];
            }
        }
    }

    /**
     * If at most a third of the rows are selected, gathering them is quicker than decoding all and dropping the others.
     */
    @Override
    public boolean addPacked(EncodedSelection rows) {
        if (!(rows.chunk instanceof FloatChunk) || rows.count > rows.chunk.rows() / 3) {
            return false;
        }
        int words = Bitmaps.words(rows.chunk.rows());
        int[] positions = rows.scratch.takeInts(GATHERED_WORDS * Long.SIZE);
        Doubles values = new Doubles();
        for (int word = 0; word < words; word += GATHERED_WORDS) {
            int count = Bitmaps.positions(rows.selection, word, Math.min(words, word + GATHERED_WORDS), positions);
            if (count > 0) {
                rows.chunk.gather(positions, count, values, rows.scratch);
                sums[0] += sum(values.values, count);
            }
        }
        rows.scratch.releaseInts();
        return true;
    }

    private double[] zeroed(Doubles doubles, int count) {
        if (block.length < count) {
            block = new double[count];
        }
        System.arraycopy(doubles.values, 0, block, 0, count);
        for (int word = 0; word << 6 < count; word++) {
            long nulls = ~doubles.validity[word] & -1L >>> Math.max(0, (word + 1 << 6) - count);
            for (; nulls != 0; nulls &= nulls - 1) {
                block[word << 6 | Long.numberOfTrailingZeros(nulls)] = 0;
            }
        }
        return block;
    }

    // Four sums, so that an addition need not wait for the one before.
    private static double sum(double[] values, int count) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int row = 0;
        for (; count >= 64 && row + 4 <= count; row += 4) {
            a += values[row];
            b += values[row + 1];
            c += values[row + 2];
            d += values[row + 3];
        }
        for (; row < count; row++) {
            a += values[row];
        }
        return a + b + c + d;
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        for (int i = 0; i < count; i++) {
            sums[(int) to[i]] += ((FloatSum) other).sums[from[i]];
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            ((Doubles) out).values[i] = sums[groups[i]];
        }
    }

    @Override
    public long sizeInBytes() {
        return 8L * sums.length;
    }
}
