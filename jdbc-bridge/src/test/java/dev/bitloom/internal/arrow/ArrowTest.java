package dev.bitloom.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.files.scan.FileSet;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Interval;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArrowTest {
    private static final Map<String, List<String>> REFUSED = Map.of(
            "decimal256",
            IntStream.range(2, 33)
                    .mapToObj(i -> "f" + i + " DECIMAL(" + (37 + i) + ",5)")
                    .toList());

    @TempDir
    Path folder;

    private final BufferAllocator allocator = new RootAllocator();

    @AfterEach
    void leavesTheAllocatorEmpty() {
        assertEquals(0, allocator.getAllocatedMemory());
        allocator.close();
    }

    static Stream<String> names() {
        return Stream.of(
                ("binary binary_view custom_metadata datetime decimal decimal256 dictionary duplicate_fieldnames"
                                + " duration large_binary lz4 nested null primitive primitive_no_batches primitive_zerolength"
                                + " run_end_encoded zstd")
                        .split(" "));
    }

    static Stream<String> namesThatArrowReads() {
        return names().filter(name -> !name.equals("duplicate_fieldnames"));
    }

    @ParameterizedTest
    @MethodSource("names")
    void readsTheCorpusAsItsJsonSays(String name) throws IOException {
        JsonArrays json;
        try (InputStream in =
                new GZIPInputStream(Files.newInputStream(Inputs.corpus("arrow/generated_" + name + ".json.gz")))) {
            json = new JsonArrays(new ObjectMapper().readTree(in));
        }
        for (String suffix : List.of(".arrow_file", ".stream")) {
            Path file = Inputs.corpus("arrow/generated_" + name + suffix);
            assertEquals(REFUSED.getOrDefault(name, List.of()), Inputs.refusals(file));
            try (FileSet files = FileSet.open(file.toString());
                    Table table = Inputs.load(file);
                    Table saved = Inputs.throughLoom(table, folder)) {
                int[] columns = Inputs.supported(files.schema());
                for (List<List<Object>> rows : List.of(Inputs.rows(table), Inputs.rows(saved))) {
                    for (int i = 0; i < columns.length; i++) {
                        int column = i;
                        assertEquals(
                                json.column(columns[i]).toString(),
                                rows.stream()
                                        .map(row -> row.get(column))
                                        .toList()
                                        .toString());
                    }
                }
                assertEquals(table.schema(), saved.schema());
                assertSurvivesArrow(saved);
                if (name.equals("nested")) {
                    Path parquet = folder.resolve(suffix + ".parquet");
                    dev.bitloom.Bitloom.exportFile(file, parquet, WriteOptions.defaults());
                    try (Table back = Inputs.load(parquet)) {
                        assertEquals(Inputs.rows(table), Inputs.rows(back));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("namesThatArrowReads")
    void givesBackTheVectorsThatArrowsOwnReaderGave(String name) throws IOException {
        try (InputStream in = Files.newInputStream(Inputs.corpus("arrow/generated_" + name + ".stream"));
                ArrowReader reader = new ArrowStreamReader(in, allocator, CommonsCompressionFactory.INSTANCE)) {
            while (reader.loadNextBatch()) {
                for (FieldVector vector : reader.getVectorSchemaRoot().getFieldVectors()) {
                    if (REFUSED.getOrDefault(name, List.of()).stream()
                            .anyMatch(text -> text.startsWith(vector.getName() + " "))) {
                        assertThrows(BitloomException.class, () -> ArrowTables.from(vector));
                    } else {
                        assertComesBack(vector, reader);
                    }
                }
            }
        }
    }

    private void assertComesBack(FieldVector vector, DictionaryProvider dictionaries) {
        DictionaryEncoding encoding = vector.getField().getDictionary();
        try (Table table = ArrowTables.from(VectorSchemaRoot.of(vector), dictionaries, Policy.COMPACT);
                FieldVector back = ArrowTables.toVector(table, 0, allocator)) {
            assertEquals(vector.getValueCount(), back.getValueCount());
            if (encoding == null && !(vector instanceof RunEndEncodedVector)) {
                assertEquals(vector.getField(), back.getField());
            }
            for (int row = 0; row < back.getValueCount(); row++) {
                Object expected = vector.getObject(row);
                if (encoding != null && expected instanceof Number index) {
                    expected = dictionaries.lookup(encoding.getId()).getVector().getObject(index.intValue());
                }
                assertTrue(Objects.deepEquals(expected, back.getObject(row)), vector.getField() + ", row " + row);
            }
        }
    }

    private void assertSurvivesArrow(Table table) throws IOException {
        Path file = folder.resolve("exported");
        ArrowTables.export(table, file, WriteOptions.defaults().withOverwrite(true));
        try (VectorSchemaRoot root = ArrowTables.toRoot(table, allocator);
                ArrowReader batches = ArrowTables.toReader(table, allocator);
                ArrowReader exported = new ArrowFileReader(FileChannel.open(file), allocator)) {
            for (Table back : List.of(
                    ArrowTables.from(root), ArrowTables.from(batches), ArrowTables.from(exported), Inputs.load(file))) {
                try (back) {
                    assertEquals(table.schema(), back.schema());
                    assertEquals(Inputs.rows(table), Inputs.rows(back));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 65, 8193, 65_537})
    void keepsTheTypesThatTheCorpusLacksAtBatchEdges(int rows) throws IOException {
        Map<String, String> views = Map.of("bitloom:arrow", "view");
        Schema schema = Schema.of(
                new Column("edges", DataType.INT64),
                new Column("half", DataType.FLOAT16),
                new Column("id", DataType.UUID),
                new Column("interval", DataType.INTERVAL),
                new Column("text", DataType.STRING, true, views),
                new Column("lists", DataType.list(DataType.UINT64), true, views));
        SplittableRandom random = new SplittableRandom(rows);
        try (TableBuilder builder = Table.builder(schema)) {
            for (int i = 0; i < rows; i++) {
                Object[] row = {
                    i % 2 == 0 ? Long.MIN_VALUE : Long.MAX_VALUE,
                    Float.float16ToFloat((short) random.nextInt()),
                    new UUID(random.nextLong(), random.nextLong()),
                    new Interval(-i, i, -i),
                    "é".repeat(i % 11),
                    Arrays.asList(null, BigInteger.ONE.shiftLeft(i % 64)).subList(0, i % 3)
                };
                row[random.nextInt(row.length)] = null;
                builder.addRow(row);
            }
            try (Table table = builder.build()) {
                assertSurvivesArrow(table);
            }
        }
    }

    @Test
    void keepsEveryBitOfFloats() {
        long[] bits = {0x7FF0_0000_0000_0001L, 0xFFF8_0000_0000_0123L, Long.MIN_VALUE, 0, 1};
        try (Float8Vector doubles = new Float8Vector("d", allocator);
                Float4Vector singles = new Float4Vector("f", allocator)) {
            for (int i = 0; i < bits.length; i++) {
                doubles.setSafe(i, 0);
                singles.setSafe(i, 0);
                doubles.getDataBuffer().setLong(8L * i, bits[i]);
                singles.getDataBuffer().setInt(4L * i, 0x7F80_0001 << i % 2 * 31 | (int) bits[i]);
            }
            for (FieldVector vector : List.of(doubles, singles)) {
                vector.setValueCount(bits.length);
                try (Table table = ArrowTables.from(vector);
                        FieldVector back = ArrowTables.toVector(table, 0, allocator)) {
                    int bytes = bits.length * (vector == doubles ? 8 : 4);
                    assertEquals(
                            vector.getDataBuffer().nioBuffer(0, bytes),
                            back.getDataBuffer().nioBuffer(0, bytes));
                }
            }
        }
    }

    @Test
    void readsRealFlightsAsArrowsOwnReaderDoes() throws IOException {
        Path file = Inputs.corpus("real/flights-200k.arrow");
        try (Table table = Inputs.load(file);
                ArrowReader reader = new ArrowFileReader(FileChannel.open(file), allocator)) {
            Iterator<List<Object>> rows = Inputs.rows(table).iterator();
            while (reader.loadNextBatch()) {
                VectorSchemaRoot root = reader.getVectorSchemaRoot();
                for (int i = 0; i < root.getRowCount(); i++) {
                    int row = i;
                    assertEquals(
                            root.getFieldVectors().stream()
                                    .map(vector -> vector.getObject(row))
                                    .toList(),
                            rows.next());
                }
            }
            assertFalse(rows.hasNext());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dictionary.stream",
                "nested.arrow_file",
                "run_end_encoded.stream",
                "lz4.stream",
                "zstd.arrow_file",
                "binary_view.stream"
            })
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void readsOrRefusesEveryMutationOfAFile(String name) throws IOException {
        byte[] original = Files.readAllBytes(Inputs.corpus("arrow/generated_" + name));
        SplittableRandom random = new SplittableRandom(8);
        int refused = 0;
        for (int round = 0; round < 250; round++) {
            byte[] bytes = original.clone();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            Path file = Files.write(folder.resolve("changed"), bytes);
            try {
                Inputs.load(file).close();
            } catch (BitloomException e) {
                assertTrue(e.getMessage().contains(file.toString()), e.getMessage());
                refused++;
            }
        }
        assertTrue(refused > 0);
    }

    @Test
    void refusesTruncatedFilesByName() throws IOException {
        for (String suffix : List.of(".arrow_file", ".stream")) {
            byte[] bytes = Files.readAllBytes(Inputs.corpus("arrow/generated_primitive" + suffix));
            for (int length = 9; length < bytes.length; length += 402) {
                Path file = Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, length));
                String message = assertThrows(BitloomException.class, () -> Inputs.load(file))
                        .getMessage();
                assertTrue(message.startsWith(file + " is damaged"), message);
            }
        }
    }
}
