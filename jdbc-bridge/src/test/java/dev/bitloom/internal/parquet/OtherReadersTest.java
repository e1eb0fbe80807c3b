package dev.bitloom.internal.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.Bitloom;
import dev.bitloom.internal.arrow.type.ParquetArrowSchema;
import dev.bitloom.internal.files.scan.Inputs;
import dev.bitloom.query.Database;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.LocalInputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the footers that Bitloom writes tell other readers, as the library that Spark uses sees them. */
class OtherReadersTest {
    @TempDir
    Path folder;

    private ParquetMetadata copy(String query) throws IOException {
        Path file = folder.resolve("out.parquet");
        try (Database db = Bitloom.open()) {
            db.execute("COPY (" + query + ") TO '" + file + "' (ROW_GROUP_SIZE 100, OVERWRITE)");
        }
        try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(file))) {
            return reader.getFooter();
        }
    }

    @Test
    void givesNoBoundsToAChunkWithNan() throws IOException {
        List<BlockMetaData> groups =
                copy("SELECT d, d::FLOAT f, {'x': d} s, [d] l, CASE WHEN d > 49 THEN d ELSE 1 END coded"
                                + " FROM (SELECT CASE i WHEN 50 THEN 'nan'::DOUBLE ELSE i END d FROM range(200) r(i))")
                        .getBlocks();
        for (ColumnChunkMetaData chunk : groups.getFirst().getColumns()) {
            assertFalse(chunk.getStatistics().hasNonNullValue(), chunk.toString());
            assertNull(chunk.getColumnIndexReference(), chunk.toString());
            assertEquals(0, chunk.getStatistics().getNumNulls());
        }
        for (ColumnChunkMetaData chunk : groups.getLast().getColumns()) {
            assertTrue(
                    chunk.getStatistics().hasNonNullValue() && chunk.getColumnIndexReference() != null,
                    chunk.toString());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    FROM $                    | true
    SELECT x FROM $ LIMIT 1   | true
    SELECT x / 2 AS x FROM $  | false
    SELECT x AS y FROM $      | false
    FROM $ t(y)               | false
    SELECT count(*) x FROM $  | false
    """)
    void keepsASourcesMetadataOnlyWithItsColumns(String query, boolean kept) throws IOException {
        TinyParquet source = new TinyParquet(TinyParquet.INT32, 1, new byte[4]);
        source.metadata.put("pandas", "x is an int32");
        ParquetMetadata footer = copy(query.replace("$", "'" + source.write(folder.resolve("in")) + "'"));
        assertEquals(kept, footer.getFileMetaData().getKeyValueMetaData().containsKey("pandas"));
    }

    private static List<String> fields(String base64) {
        return org.apache.arrow.vector.types.pojo.Schema.deserializeMessage(
                        ByteBuffer.wrap(Base64.getDecoder().decode(base64)))
                .getFields()
                .stream()
                .map(Field::toString)
                .toList();
    }

    @Test
    void describesArrowTypesAsTheyAreStored() {
        DataType list = DataType.list(DataType.INT32);
        Map<String, String> fixed = Map.of("bitloom:arrow", "fixed 2", "bitloom:element-required", "true");
        BitSet withNulls = new BitSet();
        withNulls.set(0);
        Schema schema = Schema.of(
                new Column("gaps", list, true, fixed),
                new Column("full", list, true, fixed),
                new Column("bytes", DataType.BINARY, true, fixed),
                new Column("id", DataType.UUID),
                new Column("span", DataType.INTERVAL),
                new Column("day", DataType.DATE, false, Map.of("bitloom:arrow", "large")),
                new Column("at", DataType.timestamp(Resolution.SECONDS)));
        assertEquals(
                List.of(
                        "gaps: List<item: Int(32, true)>",
                        "full: FixedSizeList(2)<item: Int(32, true)>",
                        "bytes: Binary",
                        "id: FixedSizeBinary(16)",
                        "span: FixedSizeBinary(12)",
                        "day: Date(DAY) not null",
                        "at: Timestamp(MILLISECOND, null)"),
                fields(ParquetArrowSchema.encode(schema, withNulls)).stream()
                        .map(field ->
                                field.replace("ExtensionType(arrow.uuid, FixedSizeBinary(16))", "FixedSizeBinary(16)"))
                        .toList());
    }

    @Test
    void noticesTheNullsOfAListOfFixedSize() throws IOException {
        ParquetMetadata footer = copy("FROM '" + Inputs.corpus("../faults/null-fixed-list.arrow") + "'");
        String fields = fields(footer.getFileMetaData().getKeyValueMetaData().get("ARROW:schema"))
                .toString();
        assertTrue(fields.contains(": List<") && !fields.contains("Fixed"), fields);
    }
}
