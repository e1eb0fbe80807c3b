package dev.bitloom.internal.arrow;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.array.ArrayDecoder;
import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.arrow.array.IntArrays;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.arrow.type.ArrowTypes;
import dev.bitloom.internal.batch.Values;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.ReferenceManager;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Some rows of an array of the Arrow C data interface, valid until its producer is told to release it.
 *
 * @param offset the place of the first row in the buffers
 */
record NativeArray(org.apache.arrow.c.ArrowArray.Snapshot struct, long offset, int length) {
    static NativeArray at(long address) {
        try (var array = org.apache.arrow.c.ArrowArray.wrap(address)) {
            var struct = array.snapshot();
            if (struct.length > Integer.MAX_VALUE) {
                throw new BitloomException(
                        BitloomException.Kind.LIMIT, "An Arrow array has over 2^31 rows. Pass smaller batches.");
            }
            if (struct.length < 0 || struct.offset < 0) {
                throw new BitloomException(
                        BitloomException.Kind.INVALID, "An Arrow array has a negative length or offset.");
            }
            return new NativeArray(struct, struct.offset, (int) struct.length);
        }
    }

    NativeArray child(int index) {
        return at(pointer(struct.children, Objects.checkIndex(index, struct.n_children)));
    }

    NativeArray slice(long from, long count) {
        Objects.checkFromIndexSize(from, count, length);
        return new NativeArray(struct, offset + from, (int) count);
    }

    /** Whether any row is null. The struct's own count may be unknown. */
    boolean hasNullRow() {
        ArrowArray rows = assemble(ArrowType.Struct.INSTANCE, List.of(), List.of());
        for (int row = 0; rows.hasNulls() && row < length; row++) {
            if (rows.isNull(row)) {
                return true;
            }
        }
        return false;
    }

    /** The rows as buffers that start at the first of them. {@code valuesOf} gives the field of a dictionary's entries. */
    ArrowArray view(Field field, UnaryOperator<Field> valuesOf, Runnable timeDropped) {
        ArrowType type = ArrowTypes.storage(field.getType());
        if (length == 0 || type instanceof ArrowType.Null) {
            return new ArrowArray(type, length, false, List.of(), List.of(), null);
        }
        List<Field> fields = field.getChildren();
        if (field.getDictionary() != null) {
            Field ofEntries = valuesOf.apply(field);
            NativeArray stored = at(struct.dictionary);
            Values entries = Values.of(ArrowTypes.column(ofEntries, valuesOf).type());
            ArrayDecoder.append(stored.view(ofEntries, valuesOf, timeDropped), 0, stored.length, entries, timeDropped);
            ArrowArray indices = assemble(type, contents(type), List.of());
            return new ArrowArray(type, length, indices.hasNulls(), indices.buffers(), List.of(), entries);
        }
        if (type instanceof ArrowType.RunEndEncoded) {
            List<ArrowArray> runs = List.of(
                    runEnds(child(0).view(fields.get(0), valuesOf, timeDropped)),
                    child(1).view(fields.get(1), valuesOf, timeDropped));
            return new ArrowArray(type, length, false, List.of(), runs, null);
        }
        if (fields.isEmpty()) {
            return assemble(type, contents(type), List.of());
        }
        if (type instanceof ArrowType.Struct) {
            return assemble(
                    type,
                    List.of(),
                    IntStream.range(0, fields.size())
                            .mapToObj(i -> child(i).slice(offset, length).view(fields.get(i), valuesOf, timeDropped))
                            .toList());
        }
        NativeArray elements = type instanceof ArrowType.FixedSizeList fixed
                ? child(0).slice(offset * fixed.getListSize(), (long) length * fixed.getListSize())
                : child(0);
        return assemble(type, contents(type), List.of(elements.view(fields.getFirst(), valuesOf, timeDropped)));
    }

    private ArrowArray assemble(ArrowType type, List<MemorySegment> contents, List<ArrowArray> children) {
        boolean hasNulls = length > 0 && struct.null_count != 0 && buffer(0) != 0;
        List<MemorySegment> buffers = new ArrayList<>();
        buffers.add(hasNulls ? bits(0) : MemorySegment.NULL);
        buffers.addAll(contents);
        return new ArrowArray(type, length, hasNulls, buffers, children, null);
    }

    // The buffers after the validity.
    private List<MemorySegment> contents(ArrowType type) {
        int offsetBytes = ArrowLayouts.offsetBytes(type);
        return switch (type) {
            case ArrowType.Bool _ -> List.of(bits(1));
            case ArrowType.FloatingPoint number ->
                List.of(items(1, 2 << number.getPrecision().ordinal(), length));
            case ArrowType.FixedSizeBinary fixed -> List.of(items(1, fixed.getByteWidth(), length));
            case ArrowType.FixedSizeList _ -> List.of();
            case ArrowType.List _, ArrowType.LargeList _, ArrowType.Map _ ->
                List.of(items(1, offsetBytes, length + 1L));
            case ArrowType.ListView _, ArrowType.LargeListView _ ->
                List.of(items(1, offsetBytes, length), items(2, offsetBytes, length));
            case ArrowType.Utf8 _, ArrowType.LargeUtf8 _, ArrowType.Binary _, ArrowType.LargeBinary _ -> {
                MemorySegment offsets = items(1, offsetBytes, length + 1L);
                long end = offsetBytes == 4
                        ? offsets.get(ArrowLayouts.INT, 4L * length)
                        : offsets.get(ArrowLayouts.LONG, 8L * length);
                yield List.of(offsets, memory(buffer(2), 0, end));
            }
            case ArrowType.Utf8View _, ArrowType.BinaryView _ -> {
                List<MemorySegment> buffers = new ArrayList<>(List.of(items(1, ArrowLayouts.VIEW, length)));
                // The last buffer holds the sizes of the data buffers.
                long last = struct.n_buffers - 1;
                for (long i = 2; i < last; i++) {
                    buffers.add(memory(buffer(i), 0, pointer(buffer(last), i - 2)));
                }
                yield buffers;
            }
            default -> List.of(items(1, IntArrays.bits(type) / Byte.SIZE, length));
        };
    }

    // The offset of a run-end array counts rows, not runs.
    private ArrowArray runEnds(ArrowArray ends) {
        if (offset == 0) {
            return ends;
        }
        int bytes = ArrowLayouts.integerBytes(ends.type());
        MemorySegment moved = MemorySegment.ofArray(new long[ends.length()]);
        for (int run = 0; run < ends.length(); run++) {
            moved.setAtIndex(ArrowLayouts.LONG, run, ends.integer(1, run, bytes) - offset);
        }
        return new ArrowArray(
                new ArrowType.Int(64, true), ends.length(), false, List.of(MemorySegment.NULL, moved), List.of(), null);
    }

    private MemorySegment items(int buffer, int bytes, long count) {
        return memory(buffer(buffer), offset * bytes, count * bytes);
    }

    private MemorySegment bits(int buffer) {
        int shift = (int) (offset & 7);
        MemorySegment stored = memory(buffer(buffer), offset >>> 3, (shift + 7L + length) >>> 3);
        if (shift == 0) {
            return stored;
        }
        byte[] bits = stored.toArray(ValueLayout.JAVA_BYTE);
        for (int i = 0; i < bits.length; i++) {
            int next = i + 1 < bits.length ? bits[i + 1] : 0;
            bits[i] = (byte) ((bits[i] & 0xFF) >>> shift | next << (Byte.SIZE - shift));
        }
        return MemorySegment.ofArray(bits);
    }

    private long buffer(long index) {
        return pointer(struct.buffers, Objects.checkIndex(index, struct.n_buffers));
    }

    private static long pointer(long array, long index) {
        return memory(array, Long.BYTES * index, Long.BYTES).get(ArrowLayouts.LONG, 0);
    }

    // Through Arrow, which needs no leave for native access beyond what it has already.
    private static MemorySegment memory(long address, long from, long bytes) {
        if (bytes < 0 || (address == 0 && bytes > 0)) {
            throw new IndexOutOfBoundsException("A buffer is missing");
        }
        return ArrowArray.segment(new ArrowBuf(ReferenceManager.NO_OP, null, bytes, address + from), bytes);
    }
}
