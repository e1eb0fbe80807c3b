package dev.bitloom.internal.encoding;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.ListChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.vec.SeqVec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Lists of integers: one sequence of elements for each row and, if some are null, one of their positions. */
final class StoredLists extends StoredChunk<StoredLists.Sequences> implements ListChunk {
    record Sequences(SeqVec elements, @Nullable SeqVec nulls) {
        @Override
        public String toString() {
            return "sequences(" + elements.codec() + ")";
        }
    }

    private final boolean unsigned;

    StoredLists(ChunkHeader header, Extent extent, boolean unsigned) {
        super(header, extent);
        this.unsigned = unsigned;
    }

    static void write(Lists lists, BinaryWriter out) {
        Ints elements = lists.elements;
        List<long[]> rows = new ArrayList<>(lists.size);
        List<long[]> nulls = new ArrayList<>();
        boolean anyNull = elements.nullCount() > 0;
        long signs = 0;
        for (int row = 0; row < lists.size; row++) {
            int start = lists.starts[row];
            long[] values = Arrays.copyOfRange(elements.values, start, lists.isNull(row) ? start : lists.ends[row]);
            for (int i = 0; i < values.length; i++) {
                values[i] = elements.isNull(start + i) ? 0 : values[i];
                signs |= values[i];
            }
            rows.add(values);
            if (anyNull) {
                nulls.add(LongStream.range(0, values.length)
                        .filter(i -> elements.isNull(start + (int) i))
                        .toArray());
            }
        }
        SeqVec.builder().signed(signs < 0).storeLengths(true).build(rows).writeTo(out);
        out.writeBoolean(anyNull);
        if (anyNull) {
            SeqVec.builder().build(nulls).writeTo(out);
        }
    }

    @Override
    Sequences read(BinaryReader in) {
        Sequences body = new Sequences(SeqVec.read(in), in.readBoolean() ? SeqVec.read(in) : null);
        if (body.elements.size() != rows() || (body.nulls != null && body.nulls.size() != rows())) {
            throw in.corrupt("there are not " + rows() + " lists");
        }
        return body;
    }

    @Override
    void decode(Sequences body, int from, int count, Values out, Scratch scratch) {
        for (int i = 0; i < count; i++) {
            fill(body, from + i, (Lists) out, i, scratch);
        }
        finish(((Lists) out).elements);
    }

    @Override
    void gather(Sequences body, int[] rows, int count, Values out, Scratch scratch) {
        for (int i = 0; i < count; i++) {
            fill(body, rows[i], (Lists) out, i, scratch);
        }
        finish(((Lists) out).elements);
    }

    private void fill(Sequences body, int row, Lists out, int at, Scratch scratch) {
        Ints elements = out.elements;
        int start = elements.size;
        int length = body.elements.length(row);
        // Each element takes a bit at least, which bounds what forged lengths can make us allocate.
        Objects.checkFromIndexSize(start, length, 8 * extent().length());
        elements.reserve(start + length);
        elements.size += body.elements.decode(row, elements.values, start);
        out.starts[at] = start;
        out.ends[at] = elements.size;
        if (body.nulls != null) {
            elements.trackNulls();
            for (int i = start; i < elements.size; i++) {
                elements.setValid(i);
            }
            long[] positions = scratch.takeLongs(length);
            for (int i = body.nulls.decode(row, positions, 0) - 1; i >= 0; i--) {
                elements.setNull(start + (int) Objects.checkIndex(positions[i], length));
            }
            scratch.releaseLongs();
        }
    }

    private void finish(Ints elements) {
        for (int i = 0; unsigned && i < elements.size; i++) {
            elements.set(i, 0, elements.values[i]);
        }
    }

    @Override
    public long elements(Scratch scratch) {
        Lists lists = new Lists();
        decode(0, rows(), lists, scratch);
        return lists.elements.size;
    }
}
