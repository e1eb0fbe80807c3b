package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.hash.KeyBitmap;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.hash.KeyLookup;
import dev.bitloom.query.internal.hash.RowKeyIndex;
import dev.bitloom.query.internal.hash.WordKeyIndex;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one side of a join by their keys. Immutable. */
public final class JoinTable implements KeyLookup {
    /** The rows, key after key. */
    public final int[] rows;
    /** Where the rows of each key start, and where those of the last end. Null if each key has one row. */
    public final int @Nullable [] starts;

    private final boolean oneWord;
    private final KeyLookup index;
    private long bytes;
    private int groups;

    /** A row with a null key has no match, unless it is one of the keys {@code withNulls}. */
    public JoinTable(Values[] keys, int count, BitSet withNulls, QueryRun run) {
        oneWord =
                keys.length == 1 && keys[0] instanceof Ints ints && !ints.wide && !(ints.hasNulls && withNulls.get(0));
        int[] ids = new int[count];
        index = keys.length == 0 ? keyless(count) : number(keys, ids, run);
        for (int key = 0; key < keys.length; key++) {
            for (int row = 0; keys[key].hasNulls && !withNulls.get(key) && row < count; row++) {
                ids[row] = keys[key].isNull(row) ? groups : ids[row];
            }
        }
        // A counting sort, in which the rows without a key come last.
        int[] ends = new int[groups + 2];
        for (int id : ids) {
            ends[id + 1]++;
        }
        int others = 0;
        for (int group = 0; group < groups; group++) {
            others |= ends[group + 1] ^ 1;
            ends[group + 1] += ends[group];
        }
        starts = others == 0 ? null : ends.clone();
        rows = new int[count + 1];
        for (int row = 0; row < count; row++) {
            rows[ends[ids[row]]++] = row;
        }
        bytes += 8L * count;
    }

    private KeyLookup keyless(int count) {
        groups = Math.min(1, count);
        return (_, size, out) -> Arrays.fill(out, 0, size, count == 0 ? -1 : 0);
    }

    private KeyLookup number(Values[] keys, int[] ids, QueryRun run) {
        ValueRange range = oneWord ? KeyBitmap.rangeOf((Ints) keys[0], null) : null;
        Values[] block = Stream.of(keys).map(Values::emptyLike).toArray(Values[]::new);
        KeyBitmap bitmap = range != null && KeyBitmap.suits(range, ids.length, run.allowance(Allowance.KEY_FILTER))
                ? new KeyBitmap(range)
                : null;
        KeyIndex hashed = oneWord
                ? new WordKeyIndex(bitmap == null ? ids.length : 0)
                : new RowKeyIndex(Stream.of(keys).map(Values::emptyLike).toArray(Values[]::new), ids.length);
        if (bitmap != null) {
            bitmap.add((Ints) keys[0]);
            groups = bitmap.rank();
        }
        long[] found = new long[EvaluationFrame.BLOCK];
        for (int from = 0; from < ids.length; from += EvaluationFrame.BLOCK) {
            run.checkpoint();
            int count = Math.min(EvaluationFrame.BLOCK, ids.length - from);
            for (int i = 0; i < keys.length; i++) {
                block[i].clear();
                block[i].append(keys[i], from, count);
            }
            if (bitmap == null) {
                found = hashed.find(block, count);
            } else {
                bitmap.lookUp(block, count, found);
            }
            for (int row = 0; row < count; row++) {
                ids[from + row] = (int) found[row];
            }
        }
        if (bitmap != null) {
            bytes = bitmap.sizeInBytes();
            return bitmap;
        }
        groups = hashed.limit();
        KeyLookup sealed = hashed.seal();
        bytes = hashed.sizeInBytes();
        return sealed;
    }

    @Override
    public void lookUp(Values[] keys, int count, long[] out) {
        index.lookUp(keys, count, out);
        if (oneWord && keys[0] instanceof Ints ints && (ints.hasNulls || ints.wide)) {
            for (int row = 0; row < count; row++) {
                out[row] |= ~ints.validMask(row) | (ints.high(row) == ints.values[row] >> 63 ? 0 : -1);
            }
        }
    }

    public long sizeInBytes() {
        return bytes;
    }
}
