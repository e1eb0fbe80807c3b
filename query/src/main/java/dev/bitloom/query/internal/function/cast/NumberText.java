package dev.bitloom.query.internal.function.cast;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.table.DataType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Writes integers and decimals of up to eight digits as text, all digits at once. Another kernel takes blocks with longer ones. */
record NumberText(int scale, FunctionKernel general) implements FunctionKernel {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int DIGITS = 8;
    private static final long LARGEST = 99_999_999;
    private static final long ZEROS = 0x3030303030303030L;

    /** The kernel for a cast of a type that is an integer underneath. */
    static FunctionKernel of(DataType type) {
        FunctionKernel general = new MemoizedFormatter(1, TextWriter.of(type));
        boolean plain = type.isInteger()
                || (type.kind() == DataType.Kind.DECIMAL && type.scale() < Math.min(type.precision(), DIGITS));
        return plain ? new NumberText(type.scale(), general) : general;
    }

    @Override
    public FunctionKernel forThread() {
        return new NumberText(scale, general.forThread());
    }

    @Override
    public void apply(Values[] in, Values out) {
        Ints numbers = (Ints) in[0];
        if (numbers.wide || !areShort(numbers.values, out.size)) {
            general.apply(in, out);
        } else {
            write(numbers.values, (Bytes) out);
        }
    }

    private static boolean areShort(long[] values, int count) {
        long outside = 0;
        for (int row = 0; row < count; row++) {
            outside |= LARGEST - values[row] | LARGEST + values[row];
        }
        return outside >= 0;
    }

    private void write(long[] values, Bytes out) {
        out.reserveBytes((DIGITS + 2L) * out.size);
        byte[] data = out.data;
        int at = out.used;
        // Leading zeros end at the digit before the point.
        long stop = 1L << Byte.SIZE * (DIGITS - 1 - scale);
        for (int row = 0; row < out.size; row++) {
            out.starts[row] = at;
            data[at] = '-';
            at += (int) (values[row] >>> 63);
            long digits = digits(Math.abs(values[row]));
            int zeros = Long.numberOfTrailingZeros(digits | stop) / Byte.SIZE;
            WORDS.set(data, at, (digits | ZEROS) >>> Byte.SIZE * zeros);
            at += DIGITS - scale - zeros;
            if (scale > 0) {
                WORDS.set(data, at, (digits | ZEROS) >>> Byte.SIZE * (DIGITS - scale) << Byte.SIZE | '.');
                at += scale + 1;
            }
            out.ends[row] = at;
        }
        out.used = at;
    }

    /** A digit in each byte, the first lowest. The number is halved three times, with all its parts divided in one product. */
    private static long digits(long number) {
        long fours = number / 10_000 | number % 10_000 << 32;
        long upperPairs = fours * 10_486 >>> 20 & 0x7F0000007FL;
        long pairs = upperPairs | fours - 100 * upperPairs << 16;
        long tens = pairs * 103 >>> 10 & 0x000F000F000F000FL;
        return tens | pairs - 10 * tens << 8;
    }
}
