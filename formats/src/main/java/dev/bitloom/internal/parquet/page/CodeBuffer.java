package dev.bitloom.internal.parquet.page;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.Extent;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.rowgroup.PackedCodes;
import dev.bitloom.internal.rowgroup.PlainChunk;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.Supplier;

/** Collects the dictionary indices of a slice. They stay packed unless there are nulls or pages of different widths. */
public final class CodeBuffer {
    private final BitAppender bits = new BitAppender();
    private final Ints unpacked = new Ints();
    private final Supplier<BitloomException> damage;
    // The kernels read only native memory, which the collector frees with this object.
    private MemorySegment packed = MemorySegment.NULL;
    private int width;
    private int count;
    private int entries;

    public CodeBuffer(Supplier<BitloomException> damage) {
        this.damage = damage;
    }

    public void clear() {
        bits.clear();
        unpacked.clear();
        count = 0;
    }

    public boolean isEmpty() {
        return count == 0 && unpacked.size == 0;
    }

    /** Adds the next indices of a page, into a dictionary of this many entries. */
    public void add(HybridRuns runs, int more, int dictionarySize, Scratch scratch) throws IOException {
        if (dictionarySize == 0) {
            throw damage.get();
        }
        if (count > 0 && runs.width() != width) {
            unpack(scratch);
        }
        entries = dictionarySize;
        width = runs.width();
        runs.copyTo(more, bits);
        count += more;
    }

    private PackedCodes pack() {
        int length = (int) (bits.size() + 7 >>> 3);
        if (packed.byteSize() < length + Extent.PADDING) {
            packed = Arena.ofAuto().allocate(length + length / 4L + Extent.PADDING, Long.BYTES);
        }
        MemorySegment.copy(bits.data, 0, packed, ValueLayout.JAVA_BYTE, 0, length);
        return new PackedCodes(packed, width, count, entries, damage);
    }

    private void unpack(Scratch scratch) {
        int at = unpacked.size;
        unpacked.reserve(at + count);
        long[] target = at == 0 ? unpacked.values : scratch.takeLongs(count);
        pack().decode(0, count, target, scratch);
        if (at > 0) {
            System.arraycopy(target, 0, unpacked.values, at, count);
            scratch.releaseLongs();
        }
        unpacked.size += count;
        bits.clear();
        count = 0;
    }

    /** The indices one after another. */
    public IntChunk dense(Scratch scratch) {
        return unpacked.size == 0 ? pack() : (IntChunk) PlainChunk.of(all(scratch));
    }

    /** The indices, spread out to the rows whose validity bit is set. The other rows are null. */
    public IntChunk spread(BitAppender validity, Scratch scratch) {
        NullGaps.open(all(scratch), validity);
        return (IntChunk) PlainChunk.of(unpacked);
    }

    private Ints all(Scratch scratch) {
        if (count > 0) {
            unpack(scratch);
        }
        return unpacked;
    }

    public long sizeInBytes() {
        return bits.data.length + packed.byteSize() + unpacked.sizeInBytes();
    }
}
