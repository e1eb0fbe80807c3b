package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.DictionaryIndex;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.query.internal.hash.TextInterner;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The dictionary of a loaded column, followed by the other strings of the few chunks that store their own text, as those of small
 * appends do. Those chunks get codes for one run, so that the whole column can be grouped by codes.
 */
final class ExtendedDictionary implements ColumnCodes, Dictionary {
    private final Dictionary base;
    private final int baseSize;
    private final TextInterner others = new TextInterner();
    private final Map<Integer, Chunk> coded = new HashMap<>();

    private ExtendedDictionary(Dictionary base, Map<Integer, BytesChunk> uncoded, Account account) {
        this.base = base;
        DictionaryIndex index = base.index();
        baseSize = index.size();
        Bytes texts = new Bytes();
        Bytes unknown = new Bytes();
        long[] found = new long[1];
        long rows = 0;
        for (Map.Entry<Integer, BytesChunk> chunk : uncoded.entrySet()) {
            chunk.getValue().decode(0, chunk.getValue().rows(), texts, new Scratch());
            Ints codes = new Ints();
            codes.reset(texts.size);
            codes.addNullsOf(texts);
            index.find(texts, codes.values);
            for (int row = 0; row < texts.size; row++) {
                if (texts.isNull(row)) {
                    codes.values[row] = 0;
                } else if (codes.values[row] < 0) {
                    unknown.borrow(texts, row, 1);
                    others.add(unknown, found);
                    codes.values[row] = baseSize + found[0];
                }
            }
            codes.measure();
            coded.put(chunk.getKey(), PlainChunk.of(codes));
            rows += texts.size;
            account.hold(Long.BYTES * rows + others.sizeInBytes());
        }
    }

    /** Null unless one dictionary covers all but a few rows. */
    static @Nullable ColumnCodes of(SharedScan scan, int column) {
        Dictionary shared = null;
        Map<Integer, BytesChunk> uncoded = new HashMap<>();
        long rows = 0;
        long bytes = 0;
        try (RowGroupReader reader = scan.source.reader()) {
            for (int group = 0; group < scan.source.rowGroups(); group++) {
                reader.open(group, 0, scan.source.rows(group));
                reader.next(new int[0]);
                if (!(reader.chunk(column, new long[0]) instanceof BytesChunk chunk)) {
                    return null;
                }
                if (chunk.dictionary() instanceof Dictionary own && (shared == null || shared == own)) {
                    shared = own;
                } else if (chunk.nullCount() < chunk.rows()) {
                    uncoded.put(group, chunk);
                    rows += chunk.rows();
                    bytes += chunk.rows() * (64L + chunk.meanCopiedBytes());
                }
                if (rows > Math.min(Snapshot.MAX_ROWS, scan.source.rowCount() / 4)) {
                    return null;
                }
            }
            return shared == null || bytes > scan.run.allowance(Allowance.DICTIONARY)
                    ? null
                    : new ExtendedDictionary(shared, uncoded, scan.run.memory().lastingAccount());
        }
    }

    @Override
    public Dictionary dictionary() {
        return others.size() == 0 ? base : this;
    }

    @Override
    public Chunk codesOf(int group, BytesChunk chunk) {
        return coded.get(group) instanceof Chunk own ? own : chunk.codes();
    }

    @Override
    public int size() {
        return baseSize + others.size();
    }

    @Override
    public boolean isExpanded() {
        return false;
    }

    @Override
    public Bytes entries() {
        Bytes all = new Bytes();
        read(0, size(), all, new Scratch());
        return all;
    }

    @Override
    public void read(int from, int count, Bytes out, Scratch scratch) {
        if (from + count <= baseSize) {
            base.read(from, count, out, scratch);
        } else {
            out.reset(count);
            lookUp(LongStream.range(from, from + (long) count).toArray(), out);
        }
    }

    @Override
    public void lookUp(long[] codes, Bytes out) {
        long[] inBase = new long[out.size];
        boolean all = true;
        for (int row = 0; row < out.size; row++) {
            all &= codes[row] < baseSize;
            inBase[row] = codes[row] < baseSize ? codes[row] : 0;
        }
        if (all) {
            base.lookUp(codes, out);
            return;
        }
        Bytes known = new Bytes();
        known.reset(out.size);
        base.lookUp(inBase, known);
        for (int row = 0; row < out.size; row++) {
            Bytes source = codes[row] < baseSize ? known : others.entries();
            int entry = codes[row] < baseSize ? row : (int) (codes[row] - baseSize);
            out.set(row, source.data, source.starts[entry], source.length(entry));
        }
    }
}
