package dev.bitloom;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.query.Database;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Table;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways of loading that reuse what their source knows, against DuckDB or plain values. */
class LoadingTest {
    private static final String ROWS = """
            SELECT i, CASE WHEN i % 11 > 0 THEN repeat('x', (i % 3)::INTEGER) END AS few, 'key ' || i * 7919 % 9000 AS many,
                   CASE WHEN i < 90000 THEN 'a' || i % 5 WHEN i < 200000 THEN 'new ' || i END AS turning,
                   [i::VARCHAR, 'y'] AS list
            FROM range(280000) r(i)""";

    @Test
    void takesTheDictionariesOfAFileAcrossItsRowGroups(@TempDir Path folder) throws SQLException {
        String file = "'" + folder.resolve("t.parquet") + "'";
        try (BothEngines both = new BothEngines()) {
            BothEngines.run(both.duck, "COPY (" + ROWS + ") TO " + file + " (ROW_GROUP_SIZE 50000)");
            both.assertSame("CREATE TABLE t AS SELECT * FROM " + file);
            both.assertSame("SELECT i, few, many, turning FROM t ORDER BY i");
            both.assertSame(
                    "SELECT min(few), max(many), count(turning) FROM t WHERE turning >= 'a4' OR many = 'key 0'");
        }
    }

    @Test
    void copiesColumnsThatOutliveTheirTableAndTakeMoreRows() throws SQLException {
        try (BothEngines both = new BothEngines()) {
            both.assertSame("CREATE TABLE t AS " + ROWS);
            both.assertSame("CREATE TABLE u AS SELECT list, many AS a, i, many AS b, few FROM t");
            both.assertSame("INSERT INTO t VALUES (-1, 'only t', 'only t', '', [])");
            both.assertSame("INSERT INTO u VALUES (['z'], 'only a', -2, 'only b', 'only u')");
            both.assertSame("SELECT * FROM t WHERE i < 9 ORDER BY i");
            BothEngines.run(both.bitloom, "DROP TABLE t");
            both.assertSame("SELECT * FROM u WHERE i % 7 = 0 OR i < 0 ORDER BY i");
        }
    }

    @Test
    void keepsTheChunksOfColumnsThatPassUnchanged() {
        try (Database database = Bitloom.open()) {
            database.execute("CREATE TABLE t AS SELECT i FROM range(70000) r(i)");
            // Encoding anew would fill up the second row group with these rows.
            database.execute("INSERT INTO t SELECT i FROM range(70000) r(i)");
            database.execute("CREATE TABLE u AS SELECT i FROM t");
            assertEquals(
                    database.table("t").orElseThrow().inspect(),
                    database.table("u").orElseThrow().inspect());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 300, 30_000})
    void takesArrowDictionariesWithNullsOnBothSides(int size) {
        DictionaryEncoding encoding = new DictionaryEncoding(1, false, new ArrowType.Int(32, true));
        SplittableRandom random = new SplittableRandom(size);
        try (BufferAllocator allocator = new RootAllocator();
                VarCharVector entries = new VarCharVector("entries", allocator);
                IntVector indices =
                        new IntVector("s", new FieldType(true, encoding.getIndexType(), encoding), allocator)) {
            String[] texts = new String[size];
            for (int i = 1; i < size; i++) {
                texts[i] = i == 1 ? "" : "é" + random.nextInt(size);
                entries.setSafe(i, texts[i].getBytes(StandardCharsets.UTF_8));
            }
            entries.setValueCount(size);
            List<String> expected = new ArrayList<>();
            for (int row = 0; row < 150_000; row++) {
                int index = random.nextInt(-1, size);
                indices.setSafe(row, index < 0 ? 0 : 1, index);
                expected.add(index < 0 ? null : texts[index]);
            }
            indices.setValueCount(expected.size());
            var provider = new DictionaryProvider.MapDictionaryProvider(new Dictionary(entries, encoding));
            try (Table table = ArrowTables.from(VectorSchemaRoot.of(indices), provider, Policy.BALANCED)) {
                List<Object> actual = new ArrayList<>();
                table.forEachRow(row -> actual.add(row.getFirst()));
                assertEquals(expected, actual);
            }
        }
    }
}
