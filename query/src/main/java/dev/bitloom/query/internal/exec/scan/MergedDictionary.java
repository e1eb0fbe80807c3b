package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.hash.TextInterner;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One dictionary for a string column whose row groups each have their own, so that it can be grouped by codes. Each
 * entry is hashed once, and no row is.
 */
final class MergedDictionary implements ColumnCodes {

    private final SharedScan scan;
    private final int column;
    private final TextInterner texts = new TextInterner();
    // For each row group, the merged code of each of its own.
    private final int[][] codes;
    private final Map<Dictionary, int[]> lasting = new IdentityHashMap<>();
    private final Account account;
    private long codeBytes;
    private volatile boolean abandoned;

    private MergedDictionary(SharedScan scan, int column) {
        this.scan = scan;
        this.column = column;
        codes = new int[scan.source.rowGroups()][];
        account = scan.run.memory().lastingAccount();
    }

    /** Reads the dictionaries of the row groups that may matter. Null if one has none, or if they are too large. */
    static @Nullable MergedDictionary of(SharedScan scan, int column) {
        MergedDictionary merged = new MergedDictionary(scan, column);
        AtomicInteger next = new AtomicInteger();
        scan.run.inParallel(merged.codes.length, () -> {
            try (ScanCursor cursor = new ScanCursor(scan)) {
                for (int group = next.getAndIncrement();
                        group < merged.codes.length && !merged.abandoned;
                        group = next.getAndIncrement()) {
                    if (cursor.mayMatter(group) && !cursor.statistics(column).onlyNulls()) {
                        merged.add(group, cursor.dictionary(column));
                    }
                }
            }
        });
        if (merged.abandoned) {
            merged.account.hold(0);
        }
        return merged.abandoned ? null : merged;
    }

    private synchronized void add(int group, @Nullable Dictionary own) {
        int[] known = lasting.get(own);
        if (known != null) {
            codes[group] = known;
            return;
        }
        // Hash tables and arrays grow by doubling.
        long allowed = scan.run.allowance(Allowance.DICTIONARY) - codeBytes - texts.sizeInBytes();
        if (own == null
                || abandoned
                || !own.isExpanded()
                || 2 * (own.entries().used + 48L * own.entries().size) > allowed) {
            abandoned = true;
            return;
        }
        Bytes entries = own.entries();
        long[] found = new long[entries.size];
        texts.add(entries, found);
        int[] narrow = new int[found.length];
        Arrays.setAll(narrow, code -> (int) found[code]);
        codes[group] = narrow;
        codeBytes += 4L * narrow.length;
        if (own.isLasting()) {
            lasting.put(own, narrow);
        }
        account.hold(codeBytes + texts.sizeInBytes());
    }

    @Override
    public Dictionary dictionary() {
        return texts;
    }

    @Override
    public void translate(int group, Ints own) {
        int[] table = codes[group];
        long[] values = own.values;
        for (int row = 0; row < own.size; row++) {
            values[row] = table[(int) values[row]];
        }
        own.bound(0, texts.entries().size - 1L);
    }
}
