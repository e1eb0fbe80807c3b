package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import dev.bitloom.internal.hardwood.metadata.PhysicalType;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.meta.Thrift;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.parquet.page.PageBytes;
import dev.bitloom.table.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/** Parquet's split-block Bloom filter: a value's hash picks a block of eight words, and one bit in each. */
final class BloomFilter {
    private static final int BLOCK = 32;
    private static final int MAX_HEADER = 64;
    private static final int[] SALTS = {
        0x47b6137b, 0x44974d91, 0x8824ad5b, 0xa2b7289d, 0x705495c7, 0x2df1424b, 0x9efc4947, 0x5c6bfb31
    };

    private BloomFilter() {}

    /** False only if the chunk has a filter, of a kind that is understood, which rejects every value. */
    static boolean mayContain(ParquetField field, ColumnChunk chunk, Values values, FileWindow window) {
        if (chunk.bloomOffset <= 0 || field.calendar() != null || field.values() == null || field.isRoundedDecimal()) {
            return true;
        }
        try {
            window.jump();
            ThriftCompactReader in = new ThriftCompactReader(window.from(chunk.bloomOffset, MAX_HEADER));
            // The header holds the size, and then the algorithm, the hash and the compression. The format defines one
            // choice for each.
            int[] header = new int[4];
            Thrift.struct(in, (id, _) -> {
                if (id >= 1 && id <= header.length) {
                    header[id - 1] = id == 1 ? in.readI32() : Thrift.union(in);
                }
                return id >= 1 && id <= header.length;
            });
            if (header[0] < BLOCK || header[0] % BLOCK != 0 || header[1] != 1 || header[2] != 1 || header[3] != 1) {
                return true;
            }
            for (int row = 0; row < values.size; row++) {
                byte[] stored = stored(field, values, row);
                if (stored == null || has(stored, chunk.bloomOffset + in.getBytesRead(), header[0] / BLOCK, window)) {
                    return true;
                }
            }
            return false;
        } catch (BitloomException failedRead) {
            throw failedRead;
        } catch (IOException | RuntimeException senseless) {
            return true;
        }
    }

    private static boolean has(byte[] value, long start, int blocks, FileWindow window) throws IOException {
        long hash = XXHashFactory.safeInstance().hash64().hash(value, 0, value.length, 0);
        int at = window.cover(start + BLOCK * ((hash >>> 32) * blocks >>> 32), BLOCK);
        int found = 1;
        for (int i = 0; i < SALTS.length; i++) {
            found &= (int) PageBytes.INTS.get(window.data, at + Integer.BYTES * i) >>> ((int) hash * SALTS[i] >>> 27);
        }
        return found != 0;
    }

    /** The bytes that the writer hashed for a value, or null if they are not certain. */
    private static byte @Nullable [] stored(ParquetField field, Values values, int row) {
        if (values instanceof Bytes text) {
            return text.bytes(row);
        }
        ByteBuffer out = ByteBuffer.allocate(Math.min(field.width(), 16)).order(ByteOrder.LITTLE_ENDIAN);
        PhysicalType type = field.leaf().type();
        DataType.Kind kind = field.valueType().kind();
        if (values instanceof Doubles doubles) {
            double value = doubles.values[row];
            // Zero and NaN each have several bit patterns, which hash differently.
            if (value == 0 || Double.isNaN(value) || kind == DataType.Kind.FLOAT16) {
                return null;
            }
            return (type == PhysicalType.FLOAT ? out.putFloat((float) value) : out.putDouble(value)).array();
        }
        if (!(values instanceof Ints ints)) {
            return null;
        }
        return switch (kind) {
            case UUID ->
                out.order(ByteOrder.BIG_ENDIAN)
                        .putLong(ints.high(row) ^ Long.MIN_VALUE)
                        .putLong(ints.values[row])
                        .array();
            case INT8, INT16, UINT8, UINT16, NULL -> null;
            default ->
                type == PhysicalType.INT32
                        ? out.putInt((int) ints.values[row]).array()
                        : type == PhysicalType.INT64
                                ? out.putLong(ints.values[row]).array()
                                : null;
        };
    }
}
