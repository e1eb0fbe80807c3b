package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.hash.KeyBitmap;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the keys of a join's build side, on all threads. Keys that lie close together are their own numbers or their ranks in a
 * bitmap, and the others are hashed. Immutable.
 */
final class JoinKeyIndex {
    private static final Values[] NO_KEYS = {};
    private static final int BLOCK = EvaluationFrame.BLOCK;

    /** More than any key's number. */
    final int limit;

    private final @Nullable KeyPacking packing;
    private @Nullable KeyBitmap bitmap;
    private @Nullable RowHashTable table;

    /** Writes each row's number to {@code ids}. That is -1 for a null key, unless it is one of the keys {@code withNulls}. */
    JoinKeyIndex(Values[] keys, BitSet withNulls, int[] ids, QueryRun run) {
        KeyPacking packed = KeyPacking.of(keys, withNulls, run);
        packing = packed;
        long[] words = new long[ids.length];
        if (packed != null) {
            run.forStretches(ids.length, (from, to) -> packed.pack(keys, from, to, words));
        }
        ValueRange range = new ValueRange(0, packed == null ? Long.MAX_VALUE : packed.size - 1);
        if (KeyBitmap.suits(range, ids.length, run.allowance(Allowance.KEY_FILTER))) {
            limit = rank(words, new KeyBitmap(range), ids, run);
            return;
        }
        run.forStretches(ids.length, (from, to) -> hash(keys, withNulls, from, to, words, ids));
        RowHashTable hashed = new RowHashTable(words, packed == null ? keys : NO_KEYS);
        run.forStretches(ids.length, (from, to) -> hashed.add(from, to, ids));
        table = hashed;
        limit = ids.length;
    }

    private int rank(long[] words, KeyBitmap keys, int[] ids, QueryRun run) {
        run.forStretches(ids.length, (from, to) -> keys.addShared(words, from, to));
        int count = keys.rank();
        boolean gapless = count == keys.range.max() + 1;
        run.forStretches(ids.length, (from, to) -> {
            if (!gapless) {
                keys.ranks(words, from, to);
            }
            for (int row = from; row < to; row++) {
                ids[row] = (int) words[row];
            }
        });
        bitmap = gapless ? null : keys;
        return count;
    }

    private void hash(Values[] keys, BitSet withNulls, int from, int to, long[] words, int[] ids) {
        if (packing != null) {
            for (int row = from; row < to; row++) {
                ids[row] = (int) (words[row] >> 63);
                words[row] = KeyIndex.mix(words[row]);
            }
            return;
        }
        KeyIndex.hash(keys, from, to, words);
        for (int key = 0; key < keys.length; key++) {
            for (int row = from; keys[key].hasNulls && !withNulls.get(key) && row < to; row++) {
                ids[row] |= (int) ~keys[key].validMask(row);
            }
        }
    }

    /** One thread's means to find the number of each probe row's key, or -1. */
    FunctionKernel lookUp() {
        long[] hashes = new long[table == null ? 0 : BLOCK];
        return (keys, result) -> {
            int count = result.size;
            long[] out = ((Ints) result).values;
            if (packing == null) {
                KeyIndex.hash(keys, count, hashes);
            } else {
                packing.pack(keys, 0, count, table == null ? out : hashes);
                for (int row = 0; table != null && row < count; row++) {
                    hashes[row] = KeyIndex.mix(hashes[row]);
                }
            }
            if (table != null) {
                table.find(hashes, keys, count, out);
            } else if (bitmap != null) {
                bitmap.ranks(out, 0, count);
            }
        };
    }

    /** Whether a key's number is that of one of its rows, so that not all numbers are in use. */
    boolean isHashed() {
        return table != null;
    }

    long sizeInBytes() {
        return (bitmap == null ? 0 : bitmap.sizeInBytes()) + (table == null ? 0 : table.sizeInBytes());
    }
}
