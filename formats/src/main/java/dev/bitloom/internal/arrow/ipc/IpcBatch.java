package dev.bitloom.internal.arrow.ipc;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.arrow.type.ArrowLayouts;
import dev.bitloom.internal.arrow.type.ArrowTypes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.InputFile;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/** Walks the flattened arrays of one IPC record batch, and decompresses only those that are taken. */
final class IpcBatch {
    /** Gives the entries of a dictionary-encoded field. */
    interface Dictionaries {
        Values of(Field encoded) throws IOException;
    }

    private final IpcMessages.Framed framed;
    private final RecordBatch header;
    private final InputFile input;
    private int node;
    private int buffer;
    private int variadic;

    IpcBatch(IpcMessages.Framed framed, RecordBatch header, InputFile input) {
        this.framed = framed;
        this.header = header;
        this.input = input;
    }

    /** Another walk from the same place. */
    IpcBatch copy() {
        IpcBatch copy = new IpcBatch(framed, header, input);
        copy.node = node;
        copy.buffer = buffer;
        copy.variadic = variadic;
        return copy;
    }

    /** How many arrays a field has in a batch. */
    static int nodes(Field field) {
        return 1 + childrenOf(field).stream().mapToInt(IpcBatch::nodes).sum();
    }

    /** Passes over a field, and returns the size of its buffers once they are decompressed. */
    long measure(Field field) {
        int first = buffer;
        skip(field);
        long bytes = 0;
        for (int i = first; i < buffer; i++) {
            long stored = header.buffers(Objects.checkIndex(i, header.buffersLength()))
                    .length();
            bytes += header.compression() == null || stored < Long.BYTES
                    ? stored
                    : Math.max(stored, stored(i, Long.BYTES).get(ArrowLayouts.LONG, 0));
        }
        return bytes;
    }

    /** The stored size of a buffer, which is known to lie within the batch. */
    long length(int index) {
        var place = header.buffers(Objects.checkIndex(index, header.buffersLength()));
        Objects.checkFromIndexSize(
                place.offset(), place.length(), framed.message().bodyLength());
        return place.length();
    }

    /** Reads a range that lies within a buffer. */
    void read(int index, long from, byte[] target, int length) {
        input.read(framed.body() + header.buffers(index).offset() + from, target, 0, length);
    }

    private MemorySegment stored(int index, long most) {
        byte[] bytes = new byte[Math.toIntExact(Math.min(most, length(index)))];
        read(index, 0, bytes, bytes.length);
        return MemorySegment.ofArray(bytes);
    }

    FieldNode nextNode() {
        return header.nodes(Objects.checkIndex(node++, header.nodesLength()));
    }

    /** Passes over the buffers of an array of this type, and returns their numbers. */
    int[] nextBuffers(ArrowType type) {
        int first = buffer;
        buffer += bufferCount(type);
        Objects.checkFromToIndex(first, buffer, header.buffersLength());
        return IntStream.range(first, buffer).toArray();
    }

    void skip(Field field) {
        node++;
        buffer += bufferCount(typeOf(field));
        childrenOf(field).forEach(this::skip);
    }

    ArrowArray take(Field field, Dictionaries dictionaries) throws IOException {
        FieldNode counts = nextNode();
        List<MemorySegment> buffers = new ArrayList<>();
        for (int index : nextBuffers(typeOf(field))) {
            buffers.add(decompress(stored(index, Long.MAX_VALUE)));
        }
        List<ArrowArray> children = new ArrayList<>();
        for (Field child : childrenOf(field)) {
            children.add(take(child, dictionaries));
        }

        return new ArrowArray(
                typeOf(field),
                Math.toIntExact(counts.length()),
                counts.nullCount() != 0
                        && !buffers.isEmpty()
                        && buffers.getFirst().byteSize() > 0,
                buffers,
                children,
                field.getDictionary() == null ? null : dictionaries.of(field));
    }

    // In a file's schema, a dictionary-encoded field has the type and children of its entries.
    static ArrowType typeOf(Field field) {
        return field.getDictionary() == null
                ? ArrowTypes.storage(field.getType())
                : field.getDictionary().getIndexType();
    }

    static List<Field> childrenOf(Field field) {
        return field.getDictionary() == null ? field.getChildren() : List.of();
    }

    private int bufferCount(ArrowType type) {
        return switch (type.getTypeID()) {
            case Null, RunEndEncoded -> 0;
            case Struct, FixedSizeList -> 1;
            case Utf8, LargeUtf8, Binary, LargeBinary, ListView, LargeListView -> 3;
            case Utf8View, BinaryView ->
                2
                        + Math.toIntExact(header.variadicBufferCounts(
                                Objects.checkIndex(variadic++, header.variadicBufferCountsLength())));
            case Union ->
                (((ArrowType.Union) type).getMode() == UnionMode.Dense ? 2 : 1)
                        + (framed.message().version() < MetadataVersion.V5 ? 1 : 0);
            default -> 2;
        };
    }

    private MemorySegment decompress(MemorySegment stored) throws IOException {
        if (header.compression() == null || stored.byteSize() == 0) {
            return stored;
        }
        long length = stored.get(ArrowLayouts.LONG, 0);
        MemorySegment rest = stored.asSlice(Long.BYTES);
        if (length <= 0) {
            return length == -1 ? rest : MemorySegment.NULL;
        }
        InputStream raw = new ByteArrayInputStream(rest.toArray(ValueLayout.JAVA_BYTE));
        try (InputStream in = header.compression().codec() == CompressionType.ZSTD
                ? new ZstdInputStreamNoFinalizer(raw)
                : new FramedLZ4CompressorInputStream(raw, true)) {
            // The buffer grows with the bytes that the stream really gives, so a damaged length cannot cause a huge
            // allocation.
            byte[] plain = in.readNBytes(Math.toIntExact(length));
            if (plain.length != length) {
                throw new EOFException();
            }
            return MemorySegment.ofArray(plain);
        }
    }
}
