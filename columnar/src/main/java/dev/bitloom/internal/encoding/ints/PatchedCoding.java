package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.Policy;

/**
 * Values clamped to a narrow window from {@code floor} to {@code ceiling}, and patches for those outside it. Clamping
 * keeps their order, so a filter whose bounds lie inside the window, or beyond all values, never reads the patches.
 */
record PatchedCoding(long min, long floor, long ceiling, long max, IntCoding clamped, Patches patches, int rows)
        implements IntCoding {
    static final int TAG = 4;

    static CodingOffer plan(SortedSample sample, Policy policy) {
        long[] sorted = sample.sorted();
        int patchBits = Patches.ROW_BITS + sample.width();
        double patchPenalty = policy == Policy.COMPACT ? 0 : 48;
        // One bit is worth a few patches in a narrow value, but not in a wide one.
        double leastSaving = policy == Policy.BALANCED ? Math.clamp(sample.width() / 20.0, 0.6, 1.25) : 1.25;
        CodingOffer best = CodingOffer.NONE;
        for (int width = sample.width() - 1; width >= 0; width--) {
            long span = Words.mask(width);
            long window = fullest(sorted, span);
            int start = (int) (window >>> 32);
            int held = (int) window;
            double share = (sorted.length - held + (sorted.length < sample.count() ? 0.5 : 0)) / sorted.length;
            if (share * (patchBits + patchPenalty) > Math.min(best.cost(), sample.width())) {
                break;
            }
            // Values that the sample missed are as likely below it as above.
            long room = (span - (sorted[start + held - 1] - sorted[start])) / 2;
            long floor =
                    Long.compareUnsigned(sorted[start] - sample.min(), room) < 0 ? sample.min() : sorted[start] - room;
            long ceiling = Long.compareUnsigned(sample.max() - floor, span) < 0 ? sample.max() : floor + span;
            best = CodingOffer.cheaper(
                    best,
                    new CodingOffer(
                            width + share * patchBits,
                            policy == Policy.COMPACT ? 0 : leastSaving + share * patchPenalty,
                            (values, count, encoder) -> of(values, count, sample, floor, ceiling, encoder.scratch)));
        }
        return best;
    }

    /** The most values that lie within a span, below the position of the first of them. */
    private static long fullest(long[] sorted, long span) {
        long start = 0;
        int held = 0;
        // The window only ever grows, so one pass finds the fullest.
        for (int last = 0; last < sorted.length; last++) {
            if (sorted[last] - sorted[last - held] + Long.MIN_VALUE <= span + Long.MIN_VALUE) {
                start = last - held++;
            }
        }
        return start << 32 | held;
    }

    /** Returns how many values lie outside the window, whose rows it lists. */
    private static int clamp(long[] values, int count, long floor, long ceiling, long[] clamped, long[] rows) {
        System.arraycopy(values, 0, clamped, 0, count);
        int patches = 0;
        for (int i = 0; i < count; i++) {
            if (values[i] - floor + Long.MIN_VALUE > ceiling - floor + Long.MIN_VALUE) {
                rows[patches++] = i;
                clamped[i] = values[i] < floor ? floor : ceiling;
            }
        }
        return patches;
    }

    private static PatchedCoding of(
            long[] values, int count, SortedSample sample, long floor, long ceiling, Scratch scratch) {
        long[] clamped = scratch.takeLongs(count);
        long[] rows = scratch.takeLongs(count);
        long[] outliers = scratch.takeLongs(count);
        int patches = clamp(values, count, floor, ceiling, clamped, rows);
        System.arraycopy(rows, 0, outliers, 0, patches);
        Ints.translate(outliers, patches, values);
        PatchedCoding patched = new PatchedCoding(
                sample.min(),
                floor,
                ceiling,
                sample.max(),
                IntEncoder.plain(clamped, count),
                Patches.of(rows, outliers, patches),
                count);
        scratch.releaseLongs();
        release(scratch);
        return patched;
    }

    private static void release(Scratch scratch) {
        scratch.releaseLongs();
        scratch.releaseLongs();
    }

    static PatchedCoding read(BinaryReader in, int count, int depth) {
        return new PatchedCoding(
                in.readZigZag(),
                in.readZigZag(),
                in.readZigZag(),
                in.readZigZag(),
                IntCoding.read(in, count, depth),
                Patches.read(in, count, depth),
                count);
    }

    @Override
    public void writeTo(BinaryWriter out) {
        out.writeByte(TAG)
                .writeZigZag(min)
                .writeZigZag(floor)
                .writeZigZag(ceiling)
                .writeZigZag(max);
        clamped.writeTo(out);
        patches.writeTo(out);
    }

    @Override
    public long sizeInBytes() {
        return 16 + clamped.sizeInBytes() + patches.sizeInBytes();
    }

    @Override
    public void decode(int from, int count, long[] out, Scratch scratch) {
        clamped.decode(from, count, out, scratch);
        long[] at = scratch.takeLongs(patches.size());
        long[] values = scratch.takeLongs(patches.size());
        apply(at, values, patches.inRange(from, count, at, values, scratch), out);
        release(scratch);
    }

    @Override
    public void gather(int[] wanted, int count, long[] out, Scratch scratch) {
        clamped.gather(wanted, count, out, scratch);
        // Only a value at an edge of the window can have a patch.
        int[] places = scratch.takeInts(count);
        int[] suspects = scratch.takeInts(count);
        long low = min < floor ? floor : ceiling;
        int size = 0;
        for (int i = 0; i < count; i++) {
            if (out[i] == low || out[i] == ceiling) {
                places[size] = i;
                suspects[size++] = wanted[i];
            }
        }
        long[] at = scratch.takeLongs(patches.size());
        long[] values = scratch.takeLongs(patches.size());
        for (int i = patches.among(suspects, size, at, values, scratch) - 1; i >= 0; i--) {
            out[places[(int) at[i]]] = values[i];
        }
        release(scratch);
        scratch.releaseInts();
        scratch.releaseInts();
    }

    private static void apply(long[] at, long[] values, int count, long[] out) {
        for (int i = 0; i < count; i++) {
            out[(int) at[i]] = values[i];
        }
    }

    // Keeps the patches of selected rows, and returns how many there are.
    private int selected(long[] selection, long[] at, long[] values, Scratch scratch) {
        patches.rows().decode(0, patches.size(), at, scratch);
        patches.values().decode(0, patches.size(), values, scratch);
        int kept = 0;
        for (int i = 0; i < patches.size(); i++) {
            long row = at[i];
            at[kept] = row;
            values[kept] = values[i];
            kept += (int) (selection[(int) row >>> 6] >>> row & 1);
        }
        return kept;
    }

    @Override
    public boolean filter(long low, long high, long[] selection, Scratch scratch) {
        if ((low <= min || (floor < low && low <= ceiling)) && (high >= max || (floor <= high && high < ceiling))) {
            return clamped.filter(low, high, selection, scratch);
        }
        long[] at = scratch.takeLongs(patches.size());
        long[] values = scratch.takeLongs(patches.size());
        int count = selected(selection, at, values, scratch);
        boolean done = clamped.filter(low, high, selection, scratch);
        for (int i = 0; done && i < count; i++) {
            Bitmaps.set(selection, (int) at[i], Long.compareUnsigned(values[i] - low, high - low) <= 0);
        }
        release(scratch);
        return done;
    }

    @Override
    public boolean filterMembers(long base, long[] members, long[] selection, Scratch scratch) {
        long[] at = scratch.takeLongs(patches.size());
        long[] values = scratch.takeLongs(patches.size());
        int count = selected(selection, at, values, scratch);
        boolean done = clamped.filterMembers(base, members, selection, scratch);
        for (int i = 0; done && i < count; i++) {
            Bitmaps.set(selection, (int) at[i], SelectionEdits.isMember(members, values[i] - base));
        }
        release(scratch);
        return done;
    }

    @Override
    public boolean sum(long[] selection, long[] out, Scratch scratch) {
        if (!clamped.sum(selection, out, scratch)) {
            return false;
        }
        long[] at = scratch.takeLongs(patches.size());
        long[] values = scratch.takeLongs(patches.size());
        int count = selected(selection, at, values, scratch);
        long excess = 0;
        for (int i = 0; i < count; i++) {
            excess += values[i] - Math.max(floor, Math.min(ceiling, values[i]));
        }
        out[0] += excess;
        release(scratch);
        return true;
    }

    @Override
    public boolean minMax(long[] selection, long[] out, Scratch scratch) {
        if (!clamped.minMax(selection, out, scratch)) {
            return false;
        }
        if (out[0] > floor && out[1] < ceiling) {
            return true;
        }
        long[] at = scratch.takeLongs(patches.size());
        long[] values = scratch.takeLongs(patches.size());
        int count = selected(selection, at, values, scratch);
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        int below = 0;
        for (int i = 0; i < count; i++) {
            least = Math.min(least, values[i]);
            greatest = Math.max(greatest, values[i]);
            below += values[i] < floor ? 1 : 0;
        }
        release(scratch);
        // A clamped value stands in for an outlier, and is no answer unless some selected row is not patched.
        if (count == Bitmaps.count(selection, rows)) {
            out[0] = least;
            out[1] = greatest;
        } else {
            out[0] = below > 0 ? least : out[0];
            out[1] = below < count ? greatest : out[1];
        }
        return true;
    }

    @Override
    public String toString() {
        return "patched(" + clamped + ")";
    }
}
