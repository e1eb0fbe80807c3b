package dev.bitloom.internal.arrow.array;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.batch.Values;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of one Arrow array, in the order of the specification, and its children.
 *
 * @param type the type of the buffers: for a dictionary-encoded array, that of its indices
 * @param dictionary the decoded entries of a dictionary-encoded array
 */
public record ArrowArray(
        ArrowType type,
        int length,
        boolean hasNulls,
        List<MemorySegment> buffers,
        List<ArrowArray> children,
        @Nullable Values dictionary) {
    /** A view of a vector, valid while the vector is unchanged. */
    public static ArrowArray of(FieldVector vector, LongFunction<Values> dictionaries) {
        if (vector instanceof ExtensionTypeVector<?> extension) {
            return of(extension.getUnderlyingVector(), dictionaries);
        }
        List<MemorySegment> buffers = new ArrayList<>();
        if (vector.getValueCount() > 0) {
            // This call sets each buffer's writer index to the end of its content.
            for (ArrowBuf buffer : vector.getFieldBuffers()) {
                buffers.add(segment(buffer, buffer.writerIndex()));
            }
        }
        DictionaryEncoding encoding = vector.getField().getDictionary();
        return new ArrowArray(
                vector.getField().getType(),
                vector.getValueCount(),
                vector.getNullCount() > 0,
                buffers,
                vector.getChildrenFromFields().stream()
                        .map(child -> of(child, dictionaries))
                        .toList(),
                encoding == null ? null : dictionaries.apply(encoding.getId()));
    }

    public static MemorySegment segment(ArrowBuf buffer, long length) {
        if (length > Integer.MAX_VALUE) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT, "An Arrow buffer is over 2 GB. Pass the rows in smaller batches.");
        }
        return length == 0 ? MemorySegment.NULL : MemorySegment.ofBuffer(buffer.nioBuffer(0, (int) length));
    }

    /** The indices of a dictionary-encoded array, as integers. */
    public ArrowArray indices() {
        return new ArrowArray(type, length, hasNulls, buffers, children, null);
    }

    /** The size of the buffers that are copies on the heap. */
    public long heapBytes() {
        return buffers.stream()
                        .filter(buffer -> !buffer.isNative())
                        .mapToLong(MemorySegment::byteSize)
                        .sum()
                + children.stream().mapToLong(ArrowArray::heapBytes).sum();
    }

    public boolean isNull(int row) {
        return hasNulls && (buffers.getFirst().get(ValueLayout.JAVA_BYTE, row >>> 3) >> (row & 7) & 1) == 0;
    }

    /** A signed little-endian integer of 1, 2, 4 or 8 bytes, by its position in a buffer of such. */
    public long integer(int buffer, long index, int bytes) {
        MemorySegment data = buffers.get(buffer);
        return switch (bytes) {
            case 1 -> data.get(ValueLayout.JAVA_BYTE, index);
            case 2 -> data.get(ArrowLayouts.SHORT, 2 * index);
            case 4 -> data.get(ArrowLayouts.INT, 4 * index);
            default -> data.get(ArrowLayouts.LONG, 8 * index);
        };
    }
}
