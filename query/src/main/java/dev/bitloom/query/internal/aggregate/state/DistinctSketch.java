package dev.bitloom.query.internal.aggregate.state;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Estimates the number of distinct values by HyperLogLog, with Ertl's estimator. The hash function and the number of
 * registers are DuckDB's, so that the estimates are too.
 */
final class DistinctSketch extends Accumulator {
    private static final int INDEX_BITS = 10;
    private static final int REGISTERS = 1 << INDEX_BITS;
    private static final int MAX_RANK = Long.SIZE - INDEX_BITS + 1;
    // An entry is a register's rank above its index.
    private static final int ENTRY_BITS = 16;
    private static final long MULTIPLIER = 0xD6E8_FEB8_6659_FD93L;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final int bits;
    // A group gets its registers at its fifth entry, because most groups are small where there are many.
    private long[] entries = {};
    private byte[][] registers = {};
    private long registerBytes;

    DistinctSketch(DataType type) {
        bits = switch (type.kind()) {
            case BOOLEAN, INT8, INT16, INT32, UINT8, UINT16, UINT32, DATE, FLOAT16, FLOAT -> 32;
            case DECIMAL -> type.precision() <= 9 ? 32 : type.precision() <= 18 ? 64 : 128;
            case INT128, UUID, INTERVAL -> 128;
            default -> 64;
        };
    }

    private static long mix(long value) {
        long mixed = (value ^ value >>> 32) * MULTIPLIER;
        mixed = (mixed ^ mixed >>> 32) * MULTIPLIER;
        return mixed ^ mixed >>> 32;
    }

    private long hash(Values values, int row) {
        if (values instanceof Ints ints) {
            long lower = mix(bits == 32 ? ints.values[row] & 0xFFFF_FFFFL : ints.values[row]);
            return bits == 128 ? lower ^ mix(ints.high(row)) : lower;
        }
        if (values instanceof Doubles doubles) {
            double value = doubles.values[row] + 0.0;
            return mix(
                    bits == 32 ? Float.floatToIntBits((float) value) & 0xFFFF_FFFFL : Double.doubleToLongBits(value));
        }
        if (values instanceof Bytes bytes) {
            long hash = 0xE17A_1465L ^ bytes.length(row) * 0xC6A4_A793_5BD1_E995L;
            for (int at = bytes.starts[row], left = bytes.length(row); left > 0; at += Long.BYTES, left -= Long.BYTES) {
                long word = (long) WORDS.get(bytes.data, at);
                hash = (hash ^ word & -1L >>> -Byte.SIZE * Math.min(left, Long.BYTES)) * MULTIPLIER;
            }
            return mix(hash);
        }
        return mix(values.fingerprint(row));
    }

    @Override
    public void grow(int groups) {
        entries = Arrays.copyOf(entries, groups);
        registers = Arrays.copyOf(registers, groups);
    }

    @Override
    public void add(BlockGroupIds groups, Values[] arguments) {
        for (int row = 0; row < groups.rows; row++) {
            if (!arguments[0].isNull(row)) {
                long hash = hash(arguments[0], row);
                int rank = Long.numberOfTrailingZeros(hash >>> INDEX_BITS | 1L << MAX_RANK - 1) + 1;
                raise((int) groups.ids[row], (int) hash & REGISTERS - 1, rank);
            }
        }
    }

    private void raise(int group, int index, int rank) {
        byte[] ranks = registers[group];
        if (ranks == null) {
            int entry = rank << INDEX_BITS | index;
            for (int shift = 0; shift < Long.SIZE; shift += ENTRY_BITS) {
                int known = (char) (entries[group] >>> shift);
                if (known == 0 || known % REGISTERS == index) {
                    entries[group] += (long) Math.max(0, entry - known) << shift;
                    return;
                }
            }
            ranks = new byte[REGISTERS];
            registers[group] = ranks;
            registerBytes += REGISTERS + 16;
            raiseAll(group, entries[group]);
            entries[group] = 0;
        }
        if (rank > ranks[index]) {
            ranks[index] = (byte) rank;
        }
    }

    private void raiseAll(int group, long packed) {
        for (long left = packed; left != 0; left >>>= ENTRY_BITS) {
            raise(group, (char) left % REGISTERS, (char) left / REGISTERS);
        }
    }

    @Override
    public void merge(Accumulator other, int[] from, long[] to, int count) {
        DistinctSketch that = (DistinctSketch) other;
        for (int i = 0; i < count; i++) {
            raiseAll((int) to[i], that.entries[from[i]]);
            byte[] ranks = that.registers[from[i]];
            for (int index = 0; ranks != null && index < REGISTERS; index++) {
                if (ranks[index] > 0) {
                    raise((int) to[i], index, ranks[index]);
                }
            }
        }
    }

    @Override
    public void finish(int[] groups, Values out) {
        for (int i = 0; i < out.size; i++) {
            byte[] ranks = registers[groups[i]];
            // With so few entries the estimate is simply their number.
            ((Ints) out).values[i] = ranks != null
                    ? estimate(ranks)
                    : Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(entries[groups[i]]), ENTRY_BITS);
        }
    }

    // The correction for registers at the greatest rank is left out: it matters from about 2^54 values on.
    private static long estimate(byte[] ranks) {
        int[] counts = new int[MAX_RANK + 1];
        for (byte rank : ranks) {
            counts[rank]++;
        }
        double sum = 0;
        for (int rank = MAX_RANK; rank > 0; rank--) {
            sum = (sum + counts[rank]) / 2;
        }
        double power = (double) counts[0] / REGISTERS;
        double ofEmpty = power;
        for (double weight = 1; power > 0; weight *= 2) {
            power *= power;
            ofEmpty += power * weight;
        }
        return Math.round(REGISTERS / (2 * Math.log(2)) * REGISTERS / (sum + REGISTERS * ofEmpty));
    }

    @Override
    public long sizeInBytes() {
        return registerBytes + 12L * entries.length;
    }
}
