package dev.bitloom.vec;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.serial.PackedPayload;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * Runs of equal values, each stored once with the index at which it ends. A lookup is a binary search over the runs.
 * Nothing to close. Threads may share it for reading only.
 */
public final class RunVec extends AbstractLongVec {
    private FixedVec ends;
    private FixedVec values;
    private long size;

    public RunVec() {
        this(FixedVec.unsigned(0), FixedVec.unsigned(0));
    }

    private RunVec(FixedVec ends, FixedVec values) {
        this.ends = ends;
        this.values = values;
        this.size = ends.isEmpty() ? 0 : ends.get(ends.size() - 1);
    }

    public static RunVec of(long... values) {
        RunVec runs = pack(values, 0, values.length, 0);
        return new RunVec(runs.ends, FixedVec.of(runs.values.toArray()));
    }

    /** The runs of the differences {@code values[i] - base}, stored unsigned. */
    public static RunVec pack(long[] values, int offset, int count, long base) {
        Objects.checkFromIndexSize(offset, count, values.length);
        int runs = countRuns(values, offset, count);
        long[] ends = new long[runs];
        long[] heads = new long[runs];
        for (int run = 0, i = offset; run < runs; run++) {
            heads[run] = values[i];
            i = endOfRun(values, i, offset + count);
            ends[run] = i - offset;
        }
        return new RunVec(FixedVec.pack(ends, 0, runs, 0, Words.width(count)), FixedVec.pack(heads, 0, runs, base));
    }

    private static int countRuns(long[] values, int offset, int count) {
        long runs = Math.min(count, 1);
        for (int i = offset + 1; i < offset + count; i++) {
            long difference = values[i] ^ values[i - 1];
            runs += (difference | -difference) >>> 63;
        }
        return (int) runs;
    }

    private static int endOfRun(long[] values, int start, int limit) {
        int end = start + 1;
        while (end < limit && values[end] == values[start]) {
            end++;
        }
        return end;
    }

    /** A read-only view of what {@link #writeTo} wrote, in constant time. */
    public static RunVec read(BinaryReader in) {
        RunVec vec = new RunVec(FixedVec.read(in), FixedVec.read(in));
        if (vec.ends.isSigned() || vec.ends.size() != vec.values.size() || vec.size < vec.ends.size()) {
            throw in.corrupt("the ends and the values of some runs do not agree");
        }
        return vec;
    }

    public void writeTo(BinaryWriter out) {
        ends.writeTo(out);
        values.writeTo(out);
    }

    public long runCount() {
        return ends.size();
    }

    /** For each run, the index after its last value. A view, not to be changed, and valid until the next append. */
    public FixedVec runEnds() {
        return ends.slice(0, ends.size());
    }

    /** For each run, its value. A view, valid until the next append. */
    public FixedVec runValues() {
        return values.slice(0, values.size());
    }

    /** The run that holds an index. */
    public long runAt(long index) {
        return search(Objects.checkIndex(index, size), 0, ends.size() - 1);
    }

    private long search(long index, long first, long last) {
        long low = first;
        for (long length = last - first + 1; length > 1; length -= length >>> 1) {
            low += (ends.get(low + (length >>> 1) - 1) - index - 1) >> 63 & length >>> 1;
        }
        return low;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long sizeInBytes() {
        return ends.sizeInBytes() + values.sizeInBytes();
    }

    @Override
    public long get(long index) {
        return values.get(runAt(index));
    }

    @Override
    public void decode(long from, long[] out, int offset, int count) {
        checkDecode(from, out.length, offset, count);
        long run = count == 0 ? 0 : runAt(from);
        for (int done = 0; done < count; run++) {
            long end = ends.get(run);
            if (end <= from + done) {
                throw unordered();
            }
            int stop = (int) Math.min(count, end - from);
            Arrays.fill(out, offset + done, offset + stop, values.get(run));
            done = stop;
        }
    }

    @Override
    public void gather(int[] indexes, int from, long[] out, int offset, int count) {
        Objects.checkFromIndexSize(from, count, indexes.length);
        Objects.checkFromIndexSize(offset, count, out.length);
        long last = ends.size() - 1;
        long run = -1;
        long previous = 0;
        long end = 0;
        long value = 0;
        for (int i = 0; i < count; i++) {
            long index = Objects.checkIndex(indexes[from + i], size);
            if (index < previous || index >= end) {
                // Galloping makes a step to a nearby run cheap.
                long low = index < previous ? 0 : run + 1;
                long high = low;
                for (long step = 1; ends.get(high) <= index; step *= 2) {
                    low = high + 1;
                    high = Math.min(last, high + step);
                }
                run = search(index, low, high);
                end = ends.get(run);
                value = values.get(run);
            }
            previous = index;
            out[offset + i] = value;
        }
    }

    /** Appends {@code count} copies of a value, extending the last run if it has that value. */
    public void add(long value, long count) {
        append(value, count, !values.isEmpty() && values.get(values.size() - 1) == value);
    }

    /** Appends {@code count} copies of a value as a run of their own. A count of zero appends nothing. */
    public void addRun(long value, long count) {
        append(value, count, false);
    }

    private void append(long value, long count, boolean merge) {
        ends.checkOwner();
        if (Words.checkSize(count) == 0) {
            return;
        }
        size = Math.addExact(size, count);
        if (!ends.fits(size)) {
            ends = ends.withWidth(Words.width(size));
        }
        if (merge) {
            ends.set(ends.size() - 1, size);
            return;
        }
        if (!values.fits(value)) {
            boolean signed = values.isSigned() || value < 0;
            int old = values.width() + (signed == values.isSigned() ? 0 : 1);
            values = values.copy(Math.max(old, Words.width(signed ? Words.zigZag(value) : value)), signed);
        }
        ends.add(size);
        values.add(value);
    }

    public void clear() {
        ends.clear();
        values.clear();
        size = 0;
    }

    /** A copy that can change. */
    public RunVec copy() {
        return new RunVec(ends.copy(), values.copy());
    }

    private static BitloomException unordered() {
        return PackedPayload.damaged("vector of runs", "the ends of its runs do not ascend");
    }
}
