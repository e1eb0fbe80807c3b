package dev.bitloom.internal.arrow;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.bitloom.internal.batch.Values;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.apache.arrow.flatbuf.CompressionType;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;

/** Walks the flattened arrays of one IPC record batch, and decompresses only those that are taken. */
final class IpcBatch {
    private final RecordBatch header;
    private final MemorySegment body;
    private final boolean unionsHaveValidity;
    private int node;
    private int buffer;
    private int variadic;

    IpcBatch(RecordBatch header, MemorySegment body, boolean unionsHaveValidity) {
        this.header = header;
        this.body = body;
        this.unionsHaveValidity = unionsHaveValidity;
    }

    int rows() {
        return (int) Objects.checkIndex(header.length(), Integer.MAX_VALUE);
    }

    void skip(Field field) {
        node++;
        buffer += bufferCount(typeOf(field));
        childrenOf(field).forEach(this::skip);
    }

    ArrowArray take(Field field, LongFunction<Values> dictionaries) throws IOException {
        var counts = header.nodes(Objects.checkIndex(node++, header.nodesLength()));
        List<MemorySegment> buffers = new ArrayList<>();
        for (int i = bufferCount(typeOf(field)); i > 0; i--) {
            var place = header.buffers(Objects.checkIndex(buffer++, header.buffersLength()));
            buffers.add(decompress(body.asSlice(place.offset(), place.length())));
        }
        List<ArrowArray> children = new ArrayList<>();
        for (Field child : childrenOf(field)) {
            children.add(take(child, dictionaries));
        }
        DictionaryEncoding encoding = field.getDictionary();
        return new ArrowArray(
                typeOf(field),
                Math.toIntExact(counts.length()),
                counts.nullCount() != 0
                        && !buffers.isEmpty()
                        && buffers.getFirst().byteSize() > 0,
                buffers,
                children,
                encoding == null ? null : dictionaries.apply(encoding.getId()));
    }

    // In a file's schema, a dictionary-encoded field has the type and children of its entries.
    private static ArrowType typeOf(Field field) {
        return field.getDictionary() == null
                ? ArrowTypes.storage(field.getType())
                : field.getDictionary().getIndexType();
    }

    private static List<Field> childrenOf(Field field) {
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
                (((ArrowType.Union) type).getMode() == UnionMode.Dense ? 2 : 1) + (unionsHaveValidity ? 1 : 0);
            default -> 2;
        };
    }

    private MemorySegment decompress(MemorySegment stored) throws IOException {
        if (header.compression() == null || stored.byteSize() == 0) {
            return stored;
        }
        long length = stored.get(Layouts.LONG, 0);
        MemorySegment rest = stored.asSlice(Long.BYTES);
        if (length <= 0) {
            return length == -1 ? rest : MemorySegment.NULL;
        }
        InputStream raw = new ByteArrayInputStream(rest.toArray(ValueLayout.JAVA_BYTE));
        try (InputStream in = header.compression().codec() == CompressionType.ZSTD
                ? new ZstdInputStreamNoFinalizer(raw)
                : new FramedLZ4CompressorInputStream(raw, true)) {
            // This grows with what the stream gives, so a false length allocates nothing.
            byte[] plain = in.readNBytes(Math.toIntExact(length));
            if (plain.length != length) {
                throw new EOFException();
            }
            return MemorySegment.ofArray(plain);
        }
    }
}
