package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.FloatChunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.TextMatcher;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.FrameBuffers;
import dev.bitloom.query.internal.expr.TrueRows;
import dev.bitloom.table.Schema;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Walks the selected rows of a slice in blocks. It unpacks where many rows are selected, and gathers where few. */
final class SelectedBlocks extends EvaluationFrame {
    // Gathering one value takes about as long as unpacking and dropping this many.
    static final int SPARSE = 8;
    private static final int BLOCK_BYTES = 1 << 20;

    private final ScanCursor at;
    private final boolean merging;
    private final FrameBuffers columns;
    private final FrameBuffers codes = new FrameBuffers(_ -> new Ints());
    private final FrameBuffers heads = FrameBuffers.forHeads();
    private final BitSet touched = new BitSet();
    private final long[] truth = new long[Bitmaps.words(BLOCK) + 2];
    private long[] selection = {};
    private int total;
    private int mostRows;
    private final BlockCompactor holes = new BlockCompactor();
    private boolean anyOrder;
    private boolean exact;
    private int firstWord;
    private int endWord;
    private boolean sparse;
    private boolean whole;
    private int[] positions = {};
    private long positionsStamp;
    private int[] chosen = {};

    /**
     * The steps after the scan see a column's merged dictionary. The scan's own filter sees each chunk's dictionary.
     */
    SelectedBlocks(ScanCursor at, boolean merging) {
        this.at = at;
        this.merging = merging;
        Schema schema = at.scan.schema();
        columns = new FrameBuffers(index -> Values.of(schema.column(index).type()));
    }

    /** Unless {@code exactly}, a block may also hold rows that are not selected. */
    void start(long[] rowsSelected, int rowCount, boolean exactly) {
        selection = rowsSelected;
        total = rowCount;
        exact = exactly;
        endWord = 0;
        mostRows = 0;
        touched.clear();
    }

    boolean next() {
        int words = Bitmaps.words(total);
        int word = endWord;
        while (word < words && selection[word] == 0) {
            word++;
        }
        if (word == words) {
            endWord = word;
            return false;
        }
        at.checkpoint();
        if (mostRows == 0) {
            mostRows = Math.clamp(BLOCK_BYTES / Math.max(1, at.copiedBytes(merging)), Long.SIZE, BLOCK) & -Long.SIZE;
        }
        firstWord = word;
        endWord = word;
        int count = extend(0, Math.min(words, word + (exact ? 2 : 1) * mostRows / Long.SIZE));
        sparse = count * SPARSE < span();
        if (sparse) {
            count = extend(count, words);
        }
        whole = !sparse && (count == span() || !exact);
        begin(whole ? span() : count);
        if (reordered()) {
            holes.find(selection, firstWord, endWord, count);
        }
        return true;
    }

    /** Lets the rows of a block come in any order. */
    void allowAnyOrder() {
        anyOrder = true;
    }

    private boolean reordered() {
        return anyOrder && !whole && !sparse;
    }

    private int extend(int rowsSoFar, int wordLimit) {
        int count = rowsSoFar;
        int word = endWord;
        for (; word < wordLimit && count <= mostRows - Long.SIZE; word++) {
            count += Long.bitCount(selection[word]);
        }
        endWord = word;
        return count;
    }

    private int span() {
        return Math.min(total, endWord << 6) - (firstWord << 6);
    }

    /** Clears the selected rows of this block for which a boolean column is not true. */
    void keep(Values condition) {
        TrueRows.truth(condition, truth);
        if (whole) {
            for (int word = firstWord; word < endWord; word++) {
                selection[word] &= truth[word - firstWord];
            }
        } else {
            Bitmaps.refine(selection, firstWord, endWord - firstWord, truth);
        }
    }

    private int[] positions() {
        if (positionsStamp != stamp()) {
            positionsStamp = stamp();
            if (positions.length == 0) {
                positions = new int[BLOCK + Values.SLACK];
            }
            Bitmaps.positions(selection, firstWord, endWord, rows(), positions);
        }
        return positions;
    }

    private Chunk chunk(int index) {
        if (!touched.get(index)) {
            touched.set(index);
            at.counters.decoded.increment();
        }
        return at.chunk(index);
    }

    @Override
    public Values column(int index) {
        Values out = columns.buffer(index);
        if (columns.claim(index, this)) {
            read(index, out);
        }
        return out;
    }

    @Override
    public Values head(int index, int reach) {
        if (columns.holds(index, this)) {
            return column(index);
        }
        Bytes out = (Bytes) heads.buffer(index);
        if (heads.claimHead(index, reach, this)) {
            read(index, out);
        }
        return out;
    }

    @Override
    public boolean match(int index, TextMatcher matcher, Ints out) {
        if (columns.holds(index, this) || reordered()) {
            return false;
        }
        Dictionary dictionary = dictionary(index);
        if (dictionary == null) {
            return at.chunk(index) instanceof BytesChunk chunk
                    && chunk.match(matcher, whole ? allPositions() : positions(), out, at.scratch);
        }
        if (dictionary.isExpanded() || !dictionary.match(matcher, codes(index).values, out)) {
            return false;
        }
        out.addNullsOf(codes(index));
        return true;
    }

    private int[] allPositions() {
        chosen = chosen.length < rows() ? new int[BLOCK + Values.SLACK] : chosen;
        for (int i = 0; i < rows(); i++) {
            chosen[i] = (firstWord << 6) + i;
        }
        return chosen;
    }

    private void read(int index, Values out) {
        Dictionary dictionary = dictionary(index);
        if (dictionary == null) {
            read(chunk(index), out);
        } else {
            dictionary.lookUp(codes(index), (Bytes) out);
        }
    }

    private void read(Chunk chunk, Values out) {
        if (whole) {
            chunk.decode(firstWord << 6, rows(), out, at.scratch);
        } else if (reordered()) {
            chunk.decode(firstWord << 6, span(), out, at.scratch);
            holes.fill(out);
        } else if (sparse || !(chunk instanceof FloatChunk || (chunk instanceof IntChunk ints && !ints.wide()))) {
            chunk.gather(positions(), rows(), out, at.scratch);
        } else {
            chunk.decode(firstWord << 6, span(), out, at.scratch);
            if (out instanceof Doubles doubles) {
                int[] kept = positions();
                for (int i = 0; i < rows(); i++) {
                    doubles.values[i] = doubles.values[kept[i] - (firstWord << 6)];
                }
            } else {
                Kernels.BEST.compress(((Ints) out).values, span(), selection, firstWord);
            }
            if (out.hasNulls) {
                Bitmaps.compress(out.validity, selection, firstWord, endWord - firstWord);
            }
            out.size = rows();
        }
    }

    @Override
    public void gather(int index, int[] wanted, int count, Values out) {
        if (columns.holds(index, this) || reordered() || (count * SPARSE > rows() && out instanceof Ints)) {
            super.gather(index, wanted, count, out);
            return;
        }
        if (chosen.length < count + Values.SLACK) {
            chosen = new int[count + Values.SLACK];
        }
        for (int i = 0; i < count; i++) {
            chosen[i] = whole ? (firstWord << 6) + wanted[i] : positions()[wanted[i]];
        }
        chunk(index).gather(chosen, count, out, at.scratch);
    }

    @Override
    public @Nullable Dictionary dictionary(int index) {
        ColumnCodes merged = merged(index);
        return merged != null
                ? merged.dictionary()
                : at.chunk(index) instanceof BytesChunk bytes ? bytes.dictionary() : null;
    }

    private @Nullable ColumnCodes merged(int index) {
        return merging ? at.scan.merged(index) : null;
    }

    @Override
    public Ints codes(int index) {
        Ints out = (Ints) codes.buffer(index);
        if (codes.claim(index, this)) {
            BytesChunk chunk = (BytesChunk) chunk(index);
            if (chunk.nullCount() < chunk.rows()) {
                ColumnCodes merged = merged(index);
                read(merged == null ? chunk.codes() : merged.codesOf(at.rowGroup(), chunk), out);
                if (merged != null) {
                    merged.translate(at.rowGroup(), out);
                }
            } else {
                // A chunk of nulls alone may be without the dictionary that the rest of its column shares.
                out.reset(rows());
                Arrays.fill(out.values, 0, rows(), 0);
                Arrays.fill(out.validity, 0);
                out.hasNulls = true;
                out.bound(0, 0);
            }
        }
        return out;
    }
}
