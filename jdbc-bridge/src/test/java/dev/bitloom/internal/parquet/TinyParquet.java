package dev.bitloom.internal.parquet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a Parquet file of one column, "x", and one page, field by field as parquet.thrift numbers them. */
final class TinyParquet {
    static final int INT32 = 1;
    static final int INT64 = 2;
    static final int INT96 = 3;
    static final int BYTE_ARRAY = 6;

    final Map<Integer, Object> root = struct(4, "schema", 5, 1);
    final Map<Integer, Object> leaf;
    /** The schema below the root. */
    final List<Map<Integer, Object>> fields = new ArrayList<>();

    final Map<Integer, Object> dataPage;
    final Map<Integer, Object> columnMetadata;
    final Map<Integer, Object> columnChunk;
    final Map<String, String> metadata = new TreeMap<>();
    final Map<Integer, Object> footer = struct(1, 1);
    boolean summary;
    boolean version2;

    private final int rows;
    private final byte[] body;

    TinyParquet(int type, int rows, byte[] body) {
        this.rows = rows;
        this.body = body;
        leaf = struct(1, type, 3, 0, 4, "x");
        fields.add(leaf);
        dataPage = struct(1, rows, 2, 0, 3, 3, 4, 3);
        columnMetadata = struct(1, type, 2, List.of(0), 3, List.of("x"), 4, 0, 5, (long) rows, 9, 4L);
        columnChunk = struct(2, 4L, 3, columnMetadata);
    }

    static Map<Integer, Object> struct(Object... idsAndValues) {
        Map<Integer, Object> struct = new TreeMap<>();
        for (int i = 0; i < idsAndValues.length; i += 2) {
            struct.put((Integer) idsAndValues[i], idsAndValues[i + 1]);
        }
        return struct;
    }

    Path write(Path file) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes("PAR1".getBytes(StandardCharsets.US_ASCII));
        if (!summary) {
            write(struct(1, version2 ? 3 : 0, 2, body.length, 3, body.length, version2 ? 8 : 5, dataPage), out);
            out.writeBytes(body);
        }
        int start = out.size();
        columnMetadata.putAll(struct(6, start - 4L, 7, start - 4L));
        List<Object> schema = new ArrayList<>(List.of(root));
        schema.addAll(fields);
        List<?> pairs = metadata.entrySet().stream()
                .map(pair -> struct(1, pair.getKey(), 2, pair.getValue()))
                .toList();
        footer.putAll(struct(2, schema, 3, (long) rows, 5, pairs));
        footer.put(4, List.of(struct(1, List.of(columnChunk), 2, start - 4L, 3, (long) rows)));
        write(footer, out);
        out.writeBytes(ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(out.size() - start)
                .array());
        out.writeBytes("PAR1".getBytes(StandardCharsets.US_ASCII));
        return Files.write(file, out.toByteArray());
    }

    private static int typeOf(Object value) {
        return switch (value) {
            case Boolean truth -> truth ? 1 : 2;
            case Integer _ -> 5;
            case Long _ -> 6;
            case String _, byte[] _ -> 8;
            case List<?> _ -> 9;
            default -> 12;
        };
    }

    private static void write(Object value, ByteArrayOutputStream out) {
        switch (value) {
            case Number number -> varint(number.longValue() << 1 ^ number.longValue() >> 63, out);
            case String text -> write(text.getBytes(StandardCharsets.US_ASCII), out);
            case byte[] bytes -> {
                varint(bytes.length, out);
                out.writeBytes(bytes);
            }
            case List<?> list -> {
                out.write(list.size() << 4 | (list.isEmpty() ? 12 : typeOf(list.getFirst())));
                list.forEach(element -> write(element, out));
            }
            case Map<?, ?> struct -> {
                struct.forEach((id, field) -> {
                    out.write(typeOf(field));
                    write(id, out);
                    if (!(field instanceof Boolean)) {
                        write(field, out);
                    }
                });
                out.write(0);
            }
            default -> throw new IllegalArgumentException(value.toString());
        }
    }

    private static void varint(long value, ByteArrayOutputStream out) {
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.write((int) rest | 0x80);
        }
        out.write((int) rest);
    }
}
