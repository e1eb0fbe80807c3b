package dev.bitloom.internal.arrow;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.jspecify.annotations.Nullable;

/** The messages of a mapped IPC file or stream. In a file the footer lists them, and dictionaries come first. */
final class IpcMessages {
    /** A message's header and body, and where the next one starts. */
    record Framed(Message message, MemorySegment body, long end) {}

    private static final byte[] MAGIC = "ARROW1".getBytes(StandardCharsets.US_ASCII);

    final org.apache.arrow.flatbuf.Schema schema;

    private final MemorySegment file;
    private final @Nullable Footer footer;
    private final long firstBatch;

    IpcMessages(MemorySegment file) {
        this.file = file;
        if (hasMagic(0)) {
            long end = file.byteSize() - MAGIC.length - Integer.BYTES;
            if (!hasMagic(end + Integer.BYTES)) {
                throw new IllegalArgumentException("The closing magic is missing");
            }
            int length = file.get(Layouts.INT, end);
            footer = Footer.getRootAsFooter(metadata(end - length, length));
            schema = footer.schema();
            firstBatch = 0;
        } else {
            Framed first = Objects.requireNonNull(at(0));
            if (first.message.headerType() != MessageHeader.Schema) {
                throw new IllegalArgumentException("The stream does not start with a schema");
            }
            footer = null;
            schema = (org.apache.arrow.flatbuf.Schema) first.message.header(new org.apache.arrow.flatbuf.Schema());
            firstBatch = first.end;
        }
    }

    private boolean hasMagic(long position) {
        return file.asSlice(position, MAGIC.length).mismatch(MemorySegment.ofArray(MAGIC)) < 0;
    }

    private ByteBuffer metadata(long position, int length) {
        return ByteBuffer.wrap(file.asSlice(position, length).toArray(ValueLayout.JAVA_BYTE));
    }

    // Null at the end of a stream.
    private @Nullable Framed at(long position) {
        if (position == file.byteSize()) {
            return null;
        }
        // Since 2019 a marker of all ones comes before the length.
        long start = position + (file.get(Layouts.INT, position) == -1 ? 8 : 4);
        int length = file.get(Layouts.INT, start - 4);
        if (length == 0) {
            return null;
        }
        var message = Message.getRootAsMessage(metadata(start, length));
        return new Framed(
                message, file.asSlice(start + length, message.bodyLength()), start + length + message.bodyLength());
    }

    /** The messages after the schema. */
    Iterator<Framed> iterator() {
        if (footer == null) {
            return Stream.iterate(
                            at(firstBatch), Objects::nonNull, previous -> at(Objects.requireNonNull(previous).end))
                    .iterator();
        }
        return LongStream.concat(
                        IntStream.range(0, footer.dictionariesLength())
                                .mapToLong(i -> footer.dictionaries(i).offset()),
                        IntStream.range(0, footer.recordBatchesLength())
                                .mapToLong(i -> footer.recordBatches(i).offset()))
                .mapToObj(position -> Objects.requireNonNull(at(position)))
                .iterator();
    }
}
