package dev.bitloom.internal.chunk;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.io.BinaryWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's stack of temporary arrays, so that nested decoders allocate nothing once warm. */
public final class Scratch {
    private long[][] longs = new long[8][];
    private int[][] ints = new int[8][];
    private int longsTaken;
    private int intsTaken;
    private @Nullable BinaryWriter writer;

    /** An array of unknown content, at least 64 slots longer than asked. Give it back, last taken first. */
    public long[] takeLongs(int count) {
        if (longsTaken == longs.length) {
            longs = Arrays.copyOf(longs, 2 * longsTaken);
        }
        if (longs[longsTaken] == null || longs[longsTaken].length < count + Values.SLACK) {
            longs[longsTaken] = new long[grown(count)];
        }
        return longs[longsTaken++];
    }

    public void releaseLongs() {
        longsTaken--;
    }

    /** As {@link #takeLongs}. */
    public int[] takeInts(int count) {
        if (intsTaken == ints.length) {
            ints = Arrays.copyOf(ints, 2 * intsTaken);
        }
        if (ints[intsTaken] == null || ints[intsTaken].length < count + Values.SLACK) {
            ints[intsTaken] = new int[grown(count)];
        }
        return ints[intsTaken++];
    }

    public void releaseInts() {
        intsTaken--;
    }

    /** An empty writer, which is the same one at each call. */
    public BinaryWriter writer() {
        writer = writer == null ? new BinaryWriter() : writer;
        writer.reset();
        return writer;
    }

    public long sizeInBytes() {
        long bytes = 0;
        for (long[] array : longs) {
            bytes += array == null ? 0 : 8L * array.length;
        }
        for (int[] array : ints) {
            bytes += array == null ? 0 : 4L * array.length;
        }
        return bytes;
    }

    private static int grown(int count) {
        return count + (count >>> 2) + Values.SLACK;
    }
}
