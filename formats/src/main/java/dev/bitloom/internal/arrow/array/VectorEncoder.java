package dev.bitloom.internal.arrow.array;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.bits.BitSpan;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Floats;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.ForeignValues;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;

/** Loads a column into an Arrow vector, as whole buffers from the vector's allocator. */
final class VectorEncoder implements AutoCloseable {
    private final FieldVector vector;
    private final ArrowType type;
    private final int rows;
    private final List<ArrowBuf> buffers = new ArrayList<>();

    private VectorEncoder(FieldVector vector, int rows) {
        this.vector = vector;
        this.rows = rows;
        type = vector.getField().getType();
    }

    /** Replaces the vector's content. Its field came from {@link ArrowTypes#field}. */
    static void load(Values values, FieldVector vector) {
        try (VectorEncoder encoder = new VectorEncoder(vector, values.size)) {
            encoder.encode(values);
        } catch (BitloomException e) {
            throw new BitloomException(
                    e.kind(), "Cannot give column \"" + vector.getName() + "\" to Arrow: " + e.getMessage() + ".", e);
        }
    }

    private void encode(Values values) {
        if (!(type instanceof ArrowType.Null)) {
            BitSpan validity = BitSpan.wrap(add(Math.ceilDiv(rows, 8)), 0, rows);
            if (values.hasNulls) {
                validity.copyFrom(0, BitBuffer.wrap(values.validity, 0, rows));
            } else {
                validity.fill(true);
            }
            switch (values) {
                case Ints ints -> IntArrays.write(ints, type, add(Math.ceilDiv((long) rows * IntArrays.bits(type), 8)));
                case Doubles doubles -> writeFloats(doubles.values);
                case Bytes bytes
                when type instanceof ArrowType.Utf8View || type instanceof ArrowType.BinaryView -> writeViews(bytes);
                case Bytes bytes -> writeBytes(bytes);
                case Lists lists when type instanceof ArrowType.Struct -> writeFields(lists);
                case Lists lists -> writeLists(lists);
            }
        }
        vector.loadFieldBuffers(new ArrowFieldNode(rows, values.nullCount()), buffers);
    }

    // A new buffer of zeros.
    private MemorySegment add(long bytes) {
        if (bytes > Integer.MAX_VALUE) {
            throw new BitloomException(BitloomException.Kind.LIMIT, "it needs a buffer of over 2 GB. Use a reader");
        }
        ArrowBuf buffer = vector.getAllocator().buffer(bytes);
        buffers.add(buffer.writerIndex(bytes));
        return ArrowArray.segment(buffer, bytes).fill((byte) 0);
    }

    private void writeFloats(double[] values) {
        FloatingPointPrecision precision = ((ArrowType.FloatingPoint) type).getPrecision();
        MemorySegment data = add((long) rows << precision.ordinal() + 1);
        if (precision == FloatingPointPrecision.DOUBLE) {
            MemorySegment.copy(values, 0, data, ArrowLayouts.DOUBLE, 0, rows);
            return;
        }
        for (int row = 0; row < rows; row++) {
            if (precision == FloatingPointPrecision.SINGLE) {
                data.set(ArrowLayouts.INT, 4L * row, Floats.toSingle(values[row]));
            } else {
                data.set(ArrowLayouts.SHORT, 2L * row, Floats.toHalf(values[row]));
            }
        }
    }

    // Where each row starts in the output, and where the last ends. A fixed width of -1 means none.
    private long[] offsets(Values values, int[] starts, int[] ends, int fixed) {
        long[] offsets = new long[rows + 1];
        for (int row = 0; row < rows; row++) {
            int length = values.isNull(row) ? Math.max(0, fixed) : ends[row] - starts[row];
            if (fixed >= 0 && length != fixed) {
                throw ForeignValues.refusal("a value has length " + length + ", but its Arrow type has " + fixed);
            }
            offsets[row + 1] = offsets[row] + length;
        }
        return offsets;
    }

    private void addIntegers(long[] values, int count) {
        int bytes = ArrowLayouts.offsetBytes(type);
        MemorySegment data = add((long) count * bytes);
        for (int i = 0; i < count; i++) {
            if (bytes == 8) {
                data.set(ArrowLayouts.LONG, 8L * i, values[i]);
            } else {
                data.set(ArrowLayouts.INT, 4L * i, (int) values[i]);
            }
        }
    }

    private void writeBytes(Bytes bytes) {
        int fixed = type instanceof ArrowType.FixedSizeBinary binary ? binary.getByteWidth() : -1;
        long[] offsets = offsets(bytes, bytes.starts, bytes.ends, fixed);
        if (fixed < 0) {
            addIntegers(offsets, rows + 1);
        }
        copy(bytes, offsets, add(offsets[rows]));
    }

    // One copy for each stretch of rows that lie end to end.
    private void copy(Bytes bytes, long[] offsets, MemorySegment data) {
        for (int row = 0; row < rows; row++) {
            int first = row;
            if (!bytes.isNull(first)) {
                while (row + 1 < rows && !bytes.isNull(row + 1) && bytes.starts[row + 1] == bytes.ends[row]) {
                    row++;
                }
                MemorySegment.copy(
                        bytes.data,
                        bytes.starts[first],
                        data,
                        ValueLayout.JAVA_BYTE,
                        offsets[first],
                        bytes.ends[row] - bytes.starts[first]);
            }
        }
    }

    private void writeViews(Bytes bytes) {
        long[] offsets = offsets(bytes, bytes.starts, bytes.ends, -1);
        MemorySegment views = add((long) ArrowLayouts.VIEW * rows);
        copy(bytes, offsets, add(offsets[rows]));
        for (int row = 0; row < rows; row++) {
            long view = (long) ArrowLayouts.VIEW * row;
            int length = (int) (offsets[row + 1] - offsets[row]);
            views.set(ArrowLayouts.INT, view, length);
            MemorySegment.copy(
                    bytes.data,
                    bytes.starts[row],
                    views,
                    ValueLayout.JAVA_BYTE,
                    view + 4,
                    length <= ArrowLayouts.INLINE ? length : 4);
            if (length > ArrowLayouts.INLINE) {
                views.set(ArrowLayouts.INT, view + 12, (int) offsets[row]);
            }
        }
    }

    private void writeFields(Lists structs) {
        for (int i = 0; i < structs.children.length; i++) {
            load(
                    structs.field(i, structs.children[i].emptyLike()),
                    vector.getChildrenFromFields().get(i));
        }
    }

    private void writeLists(Lists lists) {
        int fixed = type instanceof ArrowType.FixedSizeList list ? list.getListSize() : -1;
        long[] offsets = offsets(lists, lists.starts, lists.ends, fixed);
        if (type instanceof ArrowType.ListView || type instanceof ArrowType.LargeListView) {
            addIntegers(offsets, rows);
            addIntegers(
                    IntStream.range(0, rows)
                            .mapToLong(row -> offsets[row + 1] - offsets[row])
                            .toArray(),
                    rows);
        } else if (fixed < 0) {
            addIntegers(offsets, rows + 1);
        }
        Values[] entries = fixed < 0 ? lists.flatten() : new Values[] {padded(lists, fixed)};
        if (type instanceof ArrowType.Map) {
            if (entries[0].nullCount() > 0) {
                throw ForeignValues.refusal("a map has a null key");
            }
            Lists pairs = lists.emptyLike();
            pairs.reset(entries[0].size);
            pairs.alignRows();
            for (int i = 0; i < entries.length; i++) {
                pairs.children[i].append(entries[i], 0, pairs.size);
            }
            entries[0] = pairs;
        }
        load(entries[0], vector.getChildrenFromFields().getFirst());
    }

    /** The elements of lists of a fixed size, in which a null takes its room too. */
    private static Values padded(Lists lists, int size) {
        Values elements = lists.elements.emptyLike();
        for (int row = 0; row < lists.size; row++) {
            if (!lists.isNull(row)) {
                elements.append(lists.elements, lists.starts[row], size);
            }
            while (elements.size < (row + 1L) * size) {
                elements.appendNull();
            }
        }
        return elements;
    }

    @Override
    public void close() {
        buffers.forEach(ArrowBuf::close);
    }
}
