package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.Policy;

/** Each value as its difference from the one before, modulo 2^64, with every 64th value whole for random access. */
record DeltaCoding(IntCoding anchors, IntCoding differences) implements IntCoding {
    static final int TAG = 5;

    static CodingOffer plan(long[] values, SortedSample sample, IntEncoder encoder) {
        if (sample.count() <= 64) {
            return CodingOffer.NONE;
        }
        SortedSample differences = SortedSample.ofDifferences(values, sample.count());
        if (differences.middleWidth() >= sample.middleWidth() && differences.width() >= sample.width()) {
            return CodingOffer.NONE;
        }
        CodingOffer inner = encoder.plansByDistribution(differences).getFirst();
        return new CodingOffer(
                inner.bits() + sample.width() / 64.0,
                encoder.policy == Policy.COMPACT ? 0 : inner.penalty() + 6,
                DeltaCoding::of);
    }

    private static DeltaCoding of(long[] values, int count, IntEncoder encoder) {
        long[] anchors = encoder.scratch.takeLongs(Bitmaps.words(count));
        long[] differences = encoder.scratch.takeLongs(count);
        subtractNeighbours(values, count, differences);
        // Never used, so it copies a neighbour rather than widen the range.
        differences[0] = differences[1];
        for (int i = 0; i < count; i += 64) {
            anchors[i >>> 6] = values[i];
        }
        DeltaCoding delta =
                new DeltaCoding(IntEncoder.plain(anchors, Bitmaps.words(count)), encoder.inner(differences, count));
        encoder.scratch.releaseLongs();
        encoder.scratch.releaseLongs();
        return delta;
    }

    private static void subtractNeighbours(long[] values, int count, long[] differences) {
        for (int i = 1; i < count; i++) {
            differences[i] = values[i] - values[i - 1];
        }
    }

    static DeltaCoding read(BinaryReader in, int count, int depth) {
        return new DeltaCoding(IntCoding.read(in, Bitmaps.words(count), depth), IntCoding.read(in, count, depth));
    }

    @Override
    public void writeTo(BinaryWriter out) {
        anchors.writeTo(out.writeByte(TAG));
        differences.writeTo(out);
    }

    @Override
    public long sizeInBytes() {
        return anchors.sizeInBytes() + differences.sizeInBytes();
    }

    @Override
    public void decode(int from, int count, long[] out, Scratch scratch) {
        if (count == 0) {
            return;
        }
        int[] stripe = scratch.takeInts(1);
        stripe[0] = from >>> 6;
        anchors.gather(stripe, 1, out, scratch);
        scratch.releaseInts();
        long value = out[0];
        differences.decode(from, count, out, scratch);
        out[0] = value;
        accumulate(out, count);
    }

    /** Replaces each value with the sum of those up to it. */
    static void accumulate(long[] values, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += values[i];
            values[i] = sum;
        }
    }

    @Override
    public void gather(int[] rows, int count, long[] out, Scratch scratch) {
        Stretches.gather(this, rows, count, out, scratch);
    }

    @Override
    public String toString() {
        return "delta(" + differences + ")";
    }
}
