package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.hardwood.internal.thrift.ColumnIndexWriter;
import dev.bitloom.internal.hardwood.internal.thrift.FileMetaDataWriter;
import dev.bitloom.internal.hardwood.internal.thrift.OffsetIndexWriter;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactWriter;
import dev.bitloom.internal.hardwood.metadata.ColumnIndex;
import dev.bitloom.internal.hardwood.metadata.ColumnMetaData;
import dev.bitloom.internal.hardwood.metadata.ColumnOrder;
import dev.bitloom.internal.hardwood.metadata.Encoding;
import dev.bitloom.internal.hardwood.metadata.FieldPath;
import dev.bitloom.internal.hardwood.metadata.FileMetaData;
import dev.bitloom.internal.hardwood.metadata.OffsetIndex;
import dev.bitloom.internal.hardwood.metadata.PageEncodingStats;
import dev.bitloom.internal.hardwood.metadata.PageLocation;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.hardwood.writer.ParquetFileWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays encoded chunks end to end, and follows them with their page indexes and the footer. */
final class FileAssembler {
    private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);

    private record Placed(ColumnMetaData metadata, @Nullable ColumnIndex bounds, OffsetIndex pages) {}

    private final OutputStream out;
    private final List<SchemaElement> schema;
    private final List<FieldPath> paths;
    private final List<Placed> chunks = new ArrayList<>();
    private final List<Long> groupRows = new ArrayList<>();
    private long position;

    FileAssembler(OutputStream out, List<SchemaElement> schema, List<WrittenLeaf> leaves) throws IOException {
        this.out = out;
        this.schema = schema;
        paths = leaves.stream().map(leaf -> new FieldPath(leaf.names())).toList();
        write(MAGIC);
    }

    private void write(byte[] bytes) throws IOException {
        out.write(bytes);
        position += bytes.length;
    }

    /** Writes a row group. */
    void add(ChunkWriter.Encoded[] columns) throws IOException {
        groupRows.add(columns[0].rows());
        for (ChunkWriter.Encoded column : columns) {
            chunks.add(new Placed(describe(column), column.bounds(), locate(column)));
            for (byte[] page : column.pages()) {
                write(page);
            }
        }
    }

    private ColumnMetaData describe(ChunkWriter.Encoded chunk) {
        return new ColumnMetaData(
                chunk.type(),
                Stream.concat(
                                Stream.of(Encoding.RLE),
                                chunk.encodings().stream().map(PageEncodingStats::encoding))
                        .distinct()
                        .toList(),
                paths.get(chunks.size() % paths.size()),
                chunk.codec(),
                chunk.slots(),
                chunk.expandedBytes(),
                chunk.storedBytes(),
                Map.of(),
                position + chunk.dictionaryBytes(),
                chunk.dictionaryBytes() == 0 ? null : Long.valueOf(position),
                chunk.statistics(),
                null,
                null,
                null,
                chunk.encodings(),
                null);
    }

    private OffsetIndex locate(ChunkWriter.Encoded chunk) {
        long start = position + chunk.dictionaryBytes();
        return new OffsetIndex(
                chunk.locations().stream()
                        .map(page -> new PageLocation(
                                start + page.offset(), page.compressedPageSize(), page.firstRowIndex()))
                        .toList(),
                null);
    }

    void finish(Map<String, String> metadata) throws IOException {
        // Readers expect each kind of index to lie together.
        long[] bounds = new long[chunks.size() + 1];
        for (int i = 0; i < chunks.size(); i++) {
            bounds[i] = position;
            if (chunks.get(i).bounds instanceof ColumnIndex index) {
                writeStruct(thrift -> ColumnIndexWriter.write(thrift, index));
            }
            bounds[i + 1] = position;
        }
        List<dev.bitloom.internal.hardwood.metadata.ColumnChunk> described = new ArrayList<>();
        for (Placed chunk : chunks) {
            long start = bounds[described.size()];
            int length = (int) (bounds[described.size() + 1] - start);
            long pages = position;
            described.add(new dev.bitloom.internal.hardwood.metadata.ColumnChunk(
                    chunk.metadata,
                    pages,
                    writeStruct(thrift -> OffsetIndexWriter.write(thrift, chunk.pages)),
                    length == 0 ? null : start,
                    length == 0 ? null : length,
                    ""));
        }
        List<dev.bitloom.internal.hardwood.metadata.RowGroup> groups = new ArrayList<>();
        for (long rows : groupRows) {
            var columns = described.subList(groups.size() * paths.size(), (groups.size() + 1) * paths.size());
            groups.add(new dev.bitloom.internal.hardwood.metadata.RowGroup(
                    columns,
                    columns.stream()
                            .mapToLong(chunk -> chunk.metaData().totalUncompressedSize())
                            .sum(),
                    rows));
        }
        FileMetaData footer = new FileMetaData(
                1,
                schema,
                groupRows.stream().mapToLong(Long::longValue).sum(),
                groups,
                metadata,
                ParquetFileWriter.DEFAULT_CREATED_BY,
                Collections.nCopies(paths.size(), ColumnOrder.TYPE_DEFINED_ORDER));
        int length = writeStruct(thrift -> FileMetaDataWriter.write(thrift, footer));
        write(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(length)
                .array());
        write(MAGIC);
    }

    private int writeStruct(Consumer<ThriftCompactWriter> content) throws IOException {
        ThriftCompactWriter thrift = new ThriftCompactWriter();
        content.accept(thrift);
        write(thrift.toByteArray());
        return thrift.size();
    }
}
