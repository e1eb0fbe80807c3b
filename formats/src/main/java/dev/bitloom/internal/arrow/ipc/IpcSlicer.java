package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.arrow.array.IntArrays;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Reads some rows of an uncompressed column into buffers that it reuses, so that memory does not grow with the record
 * batch. A mapping would save the copy, but stops the JVM if the file is cut short. For one thread.
 */
final class IpcSlicer {
    private final List<byte[]> buffers = new ArrayList<>();
    private int used;

    /** Whether the rows of a field can be found without reading those before them. */
    static boolean suits(Field field) {
        return !(IpcBatch.typeOf(field) instanceof ArrowType.RunEndEncoded)
                && IpcBatch.childrenOf(field).stream().allMatch(IpcSlicer::suits);
    }

    /** The rows up to {@code to}, valid until the next call. They start at a multiple of 8, where bitmaps start a byte. */
    ArrowArray read(IpcBatch walk, Field field, long from, long to, IpcBatch.Dictionaries dictionaries)
            throws IOException {
        used = 0;
        return slice(walk, field, from, to, dictionaries);
    }

    private ArrowArray slice(IpcBatch walk, Field field, long from, long to, IpcBatch.Dictionaries dictionaries)
            throws IOException {
        ArrowType type = IpcBatch.typeOf(field);
        FieldNode counts = walk.nextNode();
        int[] stored = walk.nextBuffers(type);
        Objects.checkFromToIndex(from, to, counts.length());
        int rows = Math.toIntExact(to - from);
        if (rows == 0 || type instanceof ArrowType.Null) {
            IpcBatch.childrenOf(field).forEach(walk::skip);
            return new ArrowArray(type, rows, false, List.of(), List.of(), null);
        }
        boolean hasNulls = counts.nullCount() != 0 && walk.length(stored[0]) > 0;
        List<MemorySegment> own = new ArrayList<>();
        own.add(hasNulls ? fetch(walk, stored[0], from >>> 3, to + 7 >>> 3) : MemorySegment.NULL);
        List<ArrowArray> children = new ArrayList<>();
        ArrowArray array = new ArrowArray(
                type, rows, hasNulls, own, children, field.getDictionary() == null ? null : dictionaries.of(field));
        int width = ArrowLayouts.offsetBytes(type);
        long start = 0;
        long end = 0;
        switch (type) {
            case ArrowType.Utf8View _, ArrowType.BinaryView _ -> {
                own.add(fetch(walk, stored[1], from * ArrowLayouts.VIEW, to * ArrowLayouts.VIEW));
                addViewed(walk, Arrays.copyOfRange(stored, 2, stored.length), array);
            }
            case ArrowType.Utf8 _, ArrowType.LargeUtf8 _, ArrowType.Binary _, ArrowType.LargeBinary _ -> {
                own.add(fetch(walk, stored[1], from * width, (to + 1) * width));
                long origin = array.integer(1, 0, width);
                own.add(fetch(walk, stored[2], origin, array.integer(1, rows, width)));
                rebase(own.get(1), width, origin);
            }
            case ArrowType.List _, ArrowType.LargeList _, ArrowType.Map _ -> {
                own.add(fetch(walk, stored[1], from * width, (to + 1) * width));
                start = array.integer(1, 0, width) & -8;
                end = array.integer(1, rows, width);
                rebase(own.get(1), width, start);
            }
            case ArrowType.ListView _, ArrowType.LargeListView _ -> {
                own.add(fetch(walk, stored[1], from * width, to * width));
                own.add(fetch(walk, stored[2], from * width, to * width));
                start = Long.MAX_VALUE;
                for (int row = 0; row < rows; row++) {
                    if (!array.isNull(row)) {
                        start = Math.min(start, array.integer(1, row, width));
                        end = Math.max(end, array.integer(1, row, width) + array.integer(2, row, width));
                    }
                }
                start = Math.min(start, end) & -8;
                rebase(own.get(1), width, start);
            }
            case ArrowType.Struct _ -> {
                start = from;
                end = to;
            }
            case ArrowType.FixedSizeList fixed -> {
                start = from * fixed.getListSize();
                end = to * fixed.getListSize();
            }
            default -> {
                long bits = bitsOf(type);
                own.add(fetch(walk, stored[1], from * bits >>> 3, to * bits + 7 >>> 3));
            }
        }
        for (Field child : IpcBatch.childrenOf(field)) {
            children.add(slice(walk, child, start, end, dictionaries));
        }
        return array;
    }

    private static long bitsOf(ArrowType type) {
        return switch (type) {
            case ArrowType.FloatingPoint number -> 16 << number.getPrecision().ordinal();
            case ArrowType.FixedSizeBinary fixed -> 8L * fixed.getByteWidth();
            default -> IntArrays.bits(type);
        };
    }

    // Of each data buffer, the range that these views point into.
    private void addViewed(IpcBatch walk, int[] stored, ArrowArray array) {
        MemorySegment views = array.buffers().get(1);
        long[] starts = new long[stored.length];
        long[] ends = new long[starts.length];
        Arrays.fill(starts, Long.MAX_VALUE);
        for (int row = 0; row < array.length(); row++) {
            long view = (long) row * ArrowLayouts.VIEW;
            int length = views.get(ArrowLayouts.INT, view);
            if (length > ArrowLayouts.INLINE && !array.isNull(row)) {
                int buffer = views.get(ArrowLayouts.INT, view + 8);
                long offset = views.get(ArrowLayouts.INT, view + 12);
                starts[buffer] = Math.min(starts[buffer], offset);
                ends[buffer] = Math.max(ends[buffer], offset + length);
            }
        }
        for (int i = 0; i < starts.length; i++) {
            array.buffers().add(ends[i] == 0 ? MemorySegment.NULL : fetch(walk, stored[i], starts[i], ends[i]));
        }
        for (int row = 0; row < array.length(); row++) {
            long view = (long) row * ArrowLayouts.VIEW;
            if (views.get(ArrowLayouts.INT, view) > ArrowLayouts.INLINE && !array.isNull(row)) {
                long origin = starts[views.get(ArrowLayouts.INT, view + 8)];
                views.set(ArrowLayouts.INT, view + 12, views.get(ArrowLayouts.INT, view + 12) - (int) origin);
            }
        }
    }

    private static void rebase(MemorySegment offsets, int width, long origin) {
        int count = origin == 0 ? 0 : (int) (offsets.byteSize() / width);
        for (int i = 0; i < count; i++) {
            if (width == Integer.BYTES) {
                offsets.setAtIndex(ArrowLayouts.INT, i, offsets.getAtIndex(ArrowLayouts.INT, i) - (int) origin);
            } else {
                offsets.setAtIndex(ArrowLayouts.LONG, i, offsets.getAtIndex(ArrowLayouts.LONG, i) - origin);
            }
        }
    }

    private MemorySegment fetch(IpcBatch walk, int buffer, long from, long to) {
        Objects.checkFromToIndex(from, to, walk.length(buffer));
        int length = Math.toIntExact(to - from);
        if (used == buffers.size()) {
            buffers.add(new byte[length]);
        } else if (buffers.get(used).length < length) {
            buffers.set(used, new byte[Math.max(length, length + length / 8)]);
        }
        byte[] target = buffers.get(used++);
        walk.read(buffer, from, target, length);
        return MemorySegment.ofArray(target).asSlice(0, length);
    }

    long sizeInBytes() {
        return buffers.stream().mapToLong(buffer -> buffer.length).sum();
    }
}
