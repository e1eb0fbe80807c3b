package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.value.DoubleBits;
import java.util.Arrays;

/**
 * The least or greatest of doubles, or of integers that stay clear of a long's own extremes. Each state is a word that
 * only falls, because the greatest value is the one with the least complement.
 */
final class WordExtreme extends Accumulator {
    private static final long NONE = Long.MAX_VALUE;

    private final long flip;
    private long[] least = {};
    private long[] words = {};

    WordExtreme(boolean greatest) {
        flip = greatest ? -1 : 0;
    }

    @Override
    public void grow(int groups) {
        int before = least.length;
        least = Arrays.copyOf(least, groups);
        Arrays.fill(least, before, groups, NONE);
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        int count = groups.rows;
        long[] values = groups.filled(words(arguments[0], count), arguments[0], NONE);
        if (groups.few == 1) {
            long best = least[(int) groups.fewIds[0]];
            for (int row = 0; row < count; row++) {
                best = Math.min(best, values[row]);
            }
            least[(int) groups.fewIds[0]] = best;
            return;
        }
        for (int row = 0; row < count; row++) {
            if (values[row] < least[(int) groups.ids[row]]) {
                least[(int) groups.ids[row]] = values[row];
            }
        }
    }

    private long[] words(Values column, int count) {
        if (column instanceof Ints ints && flip == 0) {
            return ints.values;
        }
        if (words.length < count + Values.SLACK) {
            words = new long[count + Values.SLACK];
        }
        long[] result = words;
        if (column instanceof Doubles doubles) {
            DoubleBits.ordered(doubles.values, count, result);
        }
        long[] values = column instanceof Ints ints ? ints.values : result;
        for (int row = 0; flip != 0 && row < count; row++) {
            result[row] = ~values[row];
        }
        return result;
    }

    @Override
    public boolean isUnmovedBy(ChunkStatistics known) {
        long word = flip == 0 ? known.min() : known.top();
        // Statistics do not tell the zeros apart.
        return known.onlyNulls() || (known.bounded() && (word == 0 ? flip > least[0] : (word ^ flip) >= least[0]));
    }

    @Override
    public boolean addPacked(EncodedSelection rows) {
        long[] extremes = rows.extremes();
        if (extremes != null) {
            least[0] = Math.min(least[0], extremes[(int) -flip] ^ flip);
        }
        return extremes != null;
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        for (int i = 0; i < count; i++) {
            least[(int) to[i]] = Math.min(least[(int) to[i]], ((WordExtreme) other).least[from[i]]);
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            long word = least[groups[i]];
            if (word == NONE) {
                FunctionKernel.setNull(out, i);
            } else if (out instanceof Doubles doubles) {
                doubles.values[i] = Doubles.fromSortable(word ^ flip);
            } else {
                ((Ints) out).values[i] = word ^ flip;
            }
        }
        if (out instanceof Ints ints) {
            ints.measure();
        }
    }

    @Override
    public long sizeInBytes() {
        return 8L * least.length;
    }
}
