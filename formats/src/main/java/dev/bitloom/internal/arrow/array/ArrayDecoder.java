package dev.bitloom.internal.arrow.array;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.bits.BitSpan;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Floats;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;

/** Appends rows of an Arrow array to a column. Buffers that are too short throw {@link IndexOutOfBoundsException}. */
public final class ArrayDecoder {
    private ArrayDecoder() {}

    /** The last argument is run if a Date64 value held a time of day, which is dropped. */
    public static void append(ArrowArray array, int from, int count, Values out, Runnable timeDropped) {
        Objects.checkFromIndexSize(from, count, array.length());
        if (count == 0) {
            return;
        }
        if (array.dictionary() != null) {
            lookUp(array, array.dictionary(), from, count, out);
        } else if (array.type() instanceof ArrowType.RunEndEncoded) {
            expandRuns(array.children().get(0), array.children().get(1), from, count, out, timeDropped);
        } else if (array.type() instanceof ArrowType.Null) {
            for (int i = 0; i < count; i++) {
                out.appendNull();
            }
        } else {
            // Every row takes at least a bit or a row of a child. Checking that first keeps a damaged length from
            // causing a huge allocation.
            if (array.buffers().size() > 1 && !(array.type() instanceof ArrowType.FixedSizeBinary)) {
                Objects.checkFromIndexSize(
                        from, count, 8 * array.buffers().get(1).byteSize());
            }
            int at = out.size;
            out.reserve(Math.addExact(at, count));
            out.size = at + count;
            copyValidity(array, from, count, out, at);
            switch (out) {
                case Ints ints -> IntArrays.read(array, from, count, ints, at, timeDropped);
                case Doubles doubles -> readFloats(array, from, count, doubles.values, at);
                case Bytes bytes -> readBytes(array, from, count, bytes, at);
                case Lists lists -> readLists(array, from, count, lists, at, timeDropped);
            }
        }
    }

    private static void copyValidity(ArrowArray array, int from, int count, Values out, int at) {
        if (array.hasNulls() || out.hasNulls) {
            out.trackNulls();
            BitSpan target = BitSpan.wrap(out.validity, at, count);
            if (array.hasNulls()) {
                target.copyFrom(0, BitBuffer.wrap(array.buffers().getFirst(), from, count));
            } else {
                target.fill(true);
            }
        }
    }

    /** Strings go on sharing the bytes of their entries, by which the encoder knows them without reading them. */
    private static void lookUp(ArrowArray indices, Values entries, int from, int count, Values out) {
        Objects.checkFromIndexSize(from, count, 8 * indices.buffers().get(1).byteSize());
        Ints codes = new Ints();
        codes.reset(count);
        copyValidity(indices, from, count, codes, 0);
        IntArrays.read(indices, from, count, codes, 0, () -> {});
        if (codes.nullCount() == count) {
            for (int i = 0; i < count; i++) {
                out.appendNull();
            }
        } else if (out instanceof Bytes strings) {
            Bytes found = new Bytes();
            found.pick(entries, positions(codes, entries.size), count);
            found.addNullsOf(codes);
            // A null would otherwise be as long as the first entry.
            for (int i = 0; codes.hasNulls && i < count; i++) {
                found.ends[i] = codes.isNull(i) ? found.starts[i] : found.ends[i];
            }
            strings.appendSharing(found, 0, count);
        } else if (out instanceof Lists && codes.hasNulls) {
            int[] positions = positions(codes, entries.size);
            for (int i = 0; i < count; i++) {
                if (codes.isNull(i)) {
                    out.appendNull();
                } else {
                    out.set(out.addRow(), entries, positions[i]);
                }
            }
        } else {
            int at = out.size;
            out.append(entries, positions(codes, entries.size), 0, count);
            for (int i = 0; codes.hasNulls && i < count; i++) {
                if (codes.isNull(i)) {
                    out.setNull(at + i);
                }
            }
        }
    }

    private static int[] positions(Ints codes, int entries) {
        int[] positions = new int[codes.size + Values.SLACK];
        for (int i = 0; i < codes.size; i++) {
            positions[i] = (int) Objects.checkIndex(codes.values[i] & codes.validMask(i), entries);
        }
        return positions;
    }

    private static void expandRuns(
            ArrowArray ends, ArrowArray values, int from, int count, Values out, Runnable timeDropped) {
        int bytes = ArrowLayouts.integerBytes(ends.type());
        int run = 0;
        for (int high = ends.length(); run < high; ) {
            int middle = run + high >>> 1;
            if (ends.integer(1, middle, bytes) <= from) {
                run = middle + 1;
            } else {
                high = middle;
            }
        }
        Values value = out.emptyLike();
        for (int row = from; row < from + count; run++) {
            value.clear();
            append(values, run, 1, value, timeDropped);
            for (long end = Math.min(from + count, ends.integer(1, run, bytes)); row < end; row++) {
                out.set(out.addRow(), value, 0);
            }
        }
    }

    private static void readFloats(ArrowArray array, int from, int count, double[] out, int at) {
        FloatingPointPrecision precision = ((ArrowType.FloatingPoint) array.type()).getPrecision();
        if (precision == FloatingPointPrecision.DOUBLE) {
            MemorySegment.copy(array.buffers().get(1), ArrowLayouts.DOUBLE, 8L * from, out, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            out[at + i] = precision == FloatingPointPrecision.SINGLE
                    ? Floats.fromSingle((int) array.integer(1, from + i, 4))
                    : Floats.fromHalf((short) array.integer(1, from + i, 2));
        }
    }

    private static void readBytes(ArrowArray array, int from, int count, Bytes out, int at) {
        if (array.type() instanceof ArrowType.Utf8View || array.type() instanceof ArrowType.BinaryView) {
            readViews(array, from, count, out, at);
            return;
        }
        long first = offset(array, from);
        long total = offset(array, from + count) - first;
        int start = copy(array.buffers().getLast(), first, total, out);
        int[] offsets = ArrowLayouts.offsetBytes(array.type()) == 4
                        && !(array.type() instanceof ArrowType.FixedSizeBinary)
                ? array.buffers().get(1).asSlice(4L * from + 4, 4L * count).toArray(ArrowLayouts.INT)
                : null;
        for (int i = 0, previous = 0; i < count; i++) {
            out.starts[at + i] = start + previous;
            long end = (offsets == null ? offset(array, from + i + 1) : offsets[i]) - first;
            Objects.checkFromToIndex(previous, end, total);
            previous = (int) end;
            out.ends[at + i] = start + previous;
        }
    }

    private static long offset(ArrowArray array, int row) {
        return switch (array.type()) {
            case ArrowType.FixedSizeBinary fixed -> (long) row * fixed.getByteWidth();
            case ArrowType.Struct _ -> row;
            case ArrowType.FixedSizeList fixed -> (long) row * fixed.getListSize();
            default -> array.integer(1, row, ArrowLayouts.offsetBytes(array.type()));
        };
    }

    // Returns where the bytes now start.
    private static int copy(MemorySegment source, long offset, long length, Bytes out) {
        Objects.checkFromIndexSize(offset, length, source.byteSize());
        out.reserveBytes(length);
        MemorySegment.copy(source, ValueLayout.JAVA_BYTE, offset, out.data, out.used, (int) length);
        out.used += (int) length;
        return out.used - (int) length;
    }

    private static void readViews(ArrowArray array, int from, int count, Bytes out, int at) {
        MemorySegment views = array.buffers().get(1);
        for (int i = 0; i < count; i++) {
            long view = (long) ArrowLayouts.VIEW * (from + i);
            int length = array.isNull(from + i) ? 0 : views.get(ArrowLayouts.INT, view);
            out.starts[at + i] = length <= ArrowLayouts.INLINE
                    ? copy(views, view + 4, length, out)
                    : copy(
                            array.buffers().get(2 + views.get(ArrowLayouts.INT, view + 8)),
                            views.get(ArrowLayouts.INT, view + 12),
                            length,
                            out);
            out.ends[at + i] = out.used;
        }
    }

    private static void readLists(ArrowArray array, int from, int count, Lists out, int at, Runnable timeDropped) {
        boolean views = array.type() instanceof ArrowType.ListView || array.type() instanceof ArrowType.LargeListView;
        List<ArrowArray> children = array.type() instanceof ArrowType.Map
                ? array.children().getFirst().children()
                : array.children();
        // Entries that lie end to end are decoded together.
        long first = 0;
        long end = 0;
        for (int i = 0; i < count; i++) {
            int row = from + i;
            long start = array.isNull(row) ? end : offset(array, row);
            long length = array.isNull(row)
                    ? 0
                    : views
                            ? array.integer(2, row, ArrowLayouts.offsetBytes(array.type()))
                            : offset(array, row + 1) - start;
            if (start != end) {
                readEntries(children, first, end, out, timeDropped);
                first = start;
            }
            end = start + Objects.checkIndex(length, Integer.MAX_VALUE);
            out.ends[at + i] = Math.toIntExact(out.elements.size + end - first);
            out.starts[at + i] = out.ends[at + i] - (int) length;
        }
        readEntries(children, first, end, out, timeDropped);
    }

    private static void readEntries(List<ArrowArray> children, long from, long to, Lists out, Runnable timeDropped) {
        for (int i = 0; from < to && i < out.children.length; i++) {
            append(children.get(i), Math.toIntExact(from), Math.toIntExact(to - from), out.children[i], timeDropped);
        }
    }
}
