package dev.bitloom.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.bitloom.Bitloom;
import dev.bitloom.arrow.ArrowStreams;
import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableBuilder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.c.Data;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arrow data that is sound, and not as Arrow Java would write it. */
class ArrowWritersTest {
    private static final long DAY = 86_400_000;
    private static final List<@Nullable Object> DAYS =
            Arrays.asList(LocalDate.of(1970, 1, 3), null, LocalDate.of(1969, 12, 31));

    private final List<String> notices = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    private static byte[] dates(BufferAllocator allocator, long time) throws IOException {
        DateMilliVector days = new DateMilliVector("day", allocator);
        days.setSafe(0, 2 * DAY + time);
        // What lies under a null is no value.
        days.setSafe(1, 5);
        days.setNull(1);
        days.setSafe(2, -DAY + time);
        days.setValueCount(3);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (VectorSchemaRoot root = VectorSchemaRoot.of(days);
                ArrowStreamWriter writer = new ArrowStreamWriter(root, null, bytes)) {
            writer.writeBatch();
            writer.writeBatch();
        }
        return bytes.toByteArray();
    }

    private void assertDays(Table table, long time) {
        List<@Nullable Object> found = new ArrayList<>();
        table.forEachRow(row -> found.add(row.getFirst()));
        assertEquals(DAYS, found.subList(3, 6));
        assertEquals(time == 0 ? 0 : 1, notices.size(), notices::toString);
        notices.forEach(notice -> assertTrue(notice.contains("\"day\"") && notice.contains("time of day"), notice));
        notices.clear();
    }

    @Test
    void saysWhenItDropsTheTimeOfADate64() throws IOException {
        Logger log = Logger.getLogger("dev.bitloom");
        log.setFilter(entry -> !notices.add(entry.getMessage()));
        try (BufferAllocator allocator = new RootAllocator();
                Database db =
                        Bitloom.open(Settings.defaults(), CsvOptions.defaults().withNotices(notices::add))) {
            for (long time : new long[] {0, 1, DAY - 1}) {
                byte[] bytes = dates(allocator, time);
                assertDays(db.load("t" + time, Files.write(folder.resolve(time + ".arrows"), bytes)), time);
                try (var reader = new ArrowStreamReader(new ByteArrayInputStream(bytes), allocator);
                        Table table = ArrowTables.from(reader)) {
                    assertDays(table, time);
                }
                try (ArrowArrayStream stream = ArrowArrayStream.allocateNew(allocator)) {
                    Data.exportArrayStream(
                            allocator, new ArrowStreamReader(new ByteArrayInputStream(bytes), allocator), stream);
                    try (Table table = ArrowStreams.from(stream, allocator, Policy.FAST)) {
                        assertDays(table, time);
                    }
                }
            }
        } finally {
            log.setFilter(null);
        }
    }

    @Test
    void readsOneLongBatchInSlicesThatStartAnywhere() throws IOException {
        List<Column> columns = new ArrayList<>(List.of(
                new Column("flag", DataType.BOOLEAN),
                new Column("real", DataType.FLOAT),
                new Column("wide", DataType.decimal(30, 0))));
        for (Map<String, String> layout :
                List.of(Map.<String, String>of(), Map.of("bitloom:arrow", "view"), Map.of("bitloom:arrow", "large"))) {
            columns.add(new Column("text" + columns.size(), DataType.STRING, true, layout));
            columns.add(new Column("list" + columns.size(), DataType.list(DataType.INT32), true, layout));
        }
        Path file = folder.resolve("long.arrows");
        Random random = new Random(3);
        try (TableBuilder builder = Table.builder(new dev.bitloom.table.Schema(columns, Map.of()))) {
            for (int i = 0; i < 9001; i++) {
                String text = (i + "é").repeat(random.nextInt(5));
                List<@Nullable Integer> list = Arrays.asList(i, null, -i).subList(0, random.nextInt(4));
                @Nullable
                Object[] row = {
                    random.nextBoolean(),
                    random.nextFloat(),
                    BigDecimal.valueOf(i).pow(7),
                    text,
                    list,
                    text,
                    list,
                    text,
                    list
                };
                row[random.nextInt(row.length)] = null;
                builder.addRow(row);
            }
            try (Table table = builder.build();
                    BufferAllocator allocator = new RootAllocator();
                    VectorSchemaRoot root = ArrowTables.toRoot(table, allocator);
                    Database db = Bitloom.open(Settings.defaults().withMemoryLimit(2_000_000))) {
                try (ArrowStreamWriter writer = new ArrowStreamWriter(root, null, Files.newOutputStream(file))) {
                    writer.writeBatch();
                }
                try (Result result = db.query("FROM read_arrow(?)", file.toString())) {
                    assertEquals(Inputs.rows(table), result.toList());
                }
            }
        }
    }

    private static byte[] message(FlatBufferBuilder out, byte kind, int header) {
        out.finish(Message.createMessage(out, MetadataVersion.V5, kind, header, 0, 0));
        byte[] bytes = out.sizedByteArray();
        return ByteBuffer.allocate(8 + bytes.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(-1)
                .putInt(bytes.length)
                .put(bytes)
                .array();
    }

    private static int emptyTable(FlatBufferBuilder out) {
        out.startTable(0);
        return out.endTable();
    }

    private static byte[] schema(byte type) {
        FlatBufferBuilder out = new FlatBufferBuilder();
        int field = Field.createField(out, out.createString("x"), true, type, emptyTable(out), 0, 0, 0);
        int fields = Schema.createFieldsVector(out, new int[] {field});
        return message(out, MessageHeader.Schema, Schema.createSchema(out, (short) 0, fields, 0, 0));
    }

    private static byte[] batch(long rows, byte codec) {
        FlatBufferBuilder out = new FlatBufferBuilder();
        int compression = BodyCompression.createBodyCompression(out, codec, (byte) 0);
        RecordBatch.startNodesVector(out, 1);
        FieldNode.createFieldNode(out, rows, rows);
        int nodes = out.endVector();
        return message(
                out, MessageHeader.RecordBatch, RecordBatch.createRecordBatch(out, rows, nodes, 0, compression, 0));
    }

    private void assertRefused(BitloomException.Kind kind, String words, byte[]... messages) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Arrays.stream(messages).forEach(bytes::writeBytes);
        Path file = Files.write(folder.resolve("other.arrows"), bytes.toByteArray());
        try (Database db = Bitloom.open()) {
            BitloomException e = assertThrows(BitloomException.class, () -> db.load("t", file));
            String message = String.valueOf(e.getMessage());
            assertEquals(kind, e.kind(), message);
            assertTrue(message.contains(words) && message.contains(file.toString()), message);
        }
    }

    @Test
    void callsNothingDamagedThatItMerelyCannotRead() throws IOException {
        FlatBufferBuilder tensor = new FlatBufferBuilder();
        assertRefused(
                BitloomException.Kind.UNSUPPORTED, "tensor", message(tensor, MessageHeader.Tensor, emptyTable(tensor)));
        assertRefused(BitloomException.Kind.UNSUPPORTED, "column \"x\"", schema((byte) Type.names.length));
        assertRefused(BitloomException.Kind.UNSUPPORTED, "codec", schema(Type.Null), batch(1, (byte) 2));
        assertRefused(BitloomException.Kind.LIMIT, "smaller batches", schema(Type.Null), batch(1L << 31, (byte) 0));
        assertRefused(BitloomException.Kind.UNSUPPORTED, "Feather", new byte[] {
            'F', 'E', 'A', '1', 0, 0, 0, 0, 'F', 'E', 'A', '1'
        });
    }
}
