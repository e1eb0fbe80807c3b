package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.files.input.InputFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.jspecify.annotations.Nullable;

/** The messages of an IPC file or stream. In a file the footer lists them, and dictionaries come first. */
final class IpcMessages {
    /** A message's header, and where its body starts. */
    record Framed(Message message, long body) {
        long end() {
            return body + message.bodyLength();
        }
    }

    private static final byte[] MAGIC = "ARROW1".getBytes(StandardCharsets.US_ASCII);
    // A first read of this many bytes usually fetches both a header's length and the header.
    private static final int FIRST_READ = 2048;

    final org.apache.arrow.flatbuf.Schema schema;
    /** The messages after the schema. */
    final List<Framed> all = new ArrayList<>();

    private final InputFile input;

    IpcMessages(InputFile input) {
        this.input = input;
        if (new String(input.read(0, 4), StandardCharsets.ISO_8859_1).equals("FEA1")) {
            throw unsupported(input, "is in the first Feather format. Write it as Feather 2, which is Arrow IPC");
        }
        if (Arrays.equals(input.read(0, MAGIC.length), MAGIC)) {
            long end = input.size() - MAGIC.length - Integer.BYTES;
            ByteBuffer tail = read(end, Integer.BYTES + MAGIC.length);
            if (!tail.slice(Integer.BYTES, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
                throw new IllegalArgumentException("The closing magic is missing");
            }
            Footer footer = Footer.getRootAsFooter(read(end - tail.getInt(0), tail.getInt(0)));
            schema = footer.schema();
            for (int i = 0; i < footer.dictionariesLength(); i++) {
                all.add(Objects.requireNonNull(at(footer.dictionaries(i).offset())));
            }
            for (int i = 0; i < footer.recordBatchesLength(); i++) {
                all.add(Objects.requireNonNull(at(footer.recordBatches(i).offset())));
            }
        } else {
            Framed first = Objects.requireNonNull(at(0));
            if (first.message.headerType() == MessageHeader.Tensor
                    || first.message.headerType() == MessageHeader.SparseTensor) {
                throw unsupported(input, "holds an Arrow tensor, not a table");
            }
            if (first.message.headerType() != MessageHeader.Schema) {
                throw new IllegalArgumentException("The stream does not start with a schema");
            }
            schema = (org.apache.arrow.flatbuf.Schema) first.message.header(new org.apache.arrow.flatbuf.Schema());
            for (Framed next = at(first.end()); next != null; next = at(next.end())) {
                all.add(next);
            }
        }
    }

    static BitloomException unsupported(InputFile input, String why) {
        return new BitloomException(BitloomException.Kind.UNSUPPORTED, input.name() + " " + why + ".");
    }

    private ByteBuffer read(long position, int length) {
        return ByteBuffer.wrap(input.read(position, length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    // Null at the end of a stream.
    private @Nullable Framed at(long position) {
        if (position == input.size()) {
            return null;
        }
        ByteBuffer head = read(position, (int) Math.min(FIRST_READ, input.size() - position));
        // Since 2019 a marker of all ones comes before the length.
        int start = head.getInt(0) == -1 ? 8 : 4;
        int length = head.getInt(start - 4);
        if (length == 0) {
            return null;
        }
        ByteBuffer header = length > 0 && length <= head.limit() - start
                ? ByteBuffer.wrap(Arrays.copyOfRange(head.array(), start, start + length))
                : read(position + start, length);
        Framed framed = new Framed(Message.getRootAsMessage(header), position + start + length);
        Objects.checkFromIndexSize(framed.body, framed.message.bodyLength(), input.size());
        return framed;
    }
}
