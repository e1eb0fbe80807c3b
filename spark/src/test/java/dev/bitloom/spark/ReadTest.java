package dev.bitloom.spark;

import static dev.bitloom.spark.Sessions.SPARK;
import static dev.bitloom.spark.Sessions.assertFails;
import static dev.bitloom.spark.Sessions.fresh;
import static dev.bitloom.spark.Sessions.load;
import static dev.bitloom.spark.Sessions.rows;
import static dev.bitloom.spark.Sessions.save;
import static dev.bitloom.spark.Sessions.tree;
import static dev.bitloom.spark.Sessions.writer;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ReadTest {
    private static final int ROWS = 4 * 65_536;
    private static String large;

    @BeforeAll
    static void writeOneFileOfFourRowGroups() {
        large = save(SPARK.range(0, ROWS, 1, 1).selectExpr("id", "xxhash64(id) AS noise", "hash(id) AS key"));
    }

    @Test
    void splitsAFileByRowGroupsAndReportsItsSize() {
        Dataset<Row> read = load(large);
        assertEquals(
                List.of("[0, " + ROWS / 2 + "]", "[1, " + ROWS / 2 + "]"),
                rows(read.selectExpr("spark_partition_id() AS p").groupBy("p").count()));
        // Spark asks for the number of rows only when it plans by cost.
        SPARK.conf().set("spark.sql.cbo.enabled", true);
        var statistics = read.queryExecution().optimizedPlan().stats();
        SPARK.conf().unset("spark.sql.cbo.enabled");
        assertEquals(ROWS, statistics.rowCount().get().longValue());
        assertEquals(20.0 * ROWS, statistics.sizeInBytes().doubleValue(), 2.0 * ROWS);
    }

    @Test
    void fetchesOnlyTheNeededRangesOfARemoteFile() {
        Dataset<Row> remote = load("remote://" + large);
        String query = "id BETWEEN 70000 AND 70010";
        RemoteFileSystem.BYTES_READ.set(0);
        assertEquals(
                rows(SPARK.range(ROWS).where(query).selectExpr("hash(id)")),
                rows(remote.where(query).select("key")));
        // One chunk of 32-bit keys, of a file that has twelve times as much.
        assertEquals(4 * 65_536, RemoteFileSystem.BYTES_READ.get(), 20_000);
        assertEquals(3, remote.limit(3).collectAsList().size());
        assertEquals(0, RemoteFileSystem.OPEN_STREAMS.get());
    }

    @Test
    void groupsInSmallerRangesWhenMemoryIsShort() {
        Function<String, Dataset<Row>> grouped = memory -> SPARK.read()
                .format("bitloom")
                .option("groupingMemory", memory)
                .load(large)
                .groupBy("noise")
                .count()
                .selectExpr("count(*)", "sum(count)");
        SPARK.conf().set("spark.sql.files.minPartitionNum", 1);
        try {
            assertEquals(List.of("[" + ROWS + ", " + ROWS + "]"), rows(grouped.apply("6m")));
            assertFails(() -> grouped.apply("1k").collect(), "groupingMemory");
        } finally {
            SPARK.conf().unset("spark.sql.files.minPartitionNum");
        }
    }

    @Test
    void readsFilesFoldersAndGlobsMatchingColumnsByName() throws IOException {
        String root = fresh();
        writer(SPARK.sql("SELECT 1 AS a, 'x' AS b")).save(root + "/one é %20");
        writer(SPARK.sql("SELECT 2.5 AS c, 2 AS A")).save(root + "/two");
        List<String> both = List.of("[1, x, null]", "[2, null, 2.5]");
        assertEquals(both, rows(load(root + "/*/*.loom")));
        assertEquals(both, rows(load(root + "/one é %20", root + "/two")));
        assertEquals(List.of("[1, 2.5, 3]"), rows(load(root + "/*").selectExpr("count(b)", "sum(c)", "sum(a)")));
        assertEquals(
                List.of("[1]", "[2]"),
                rows(SPARK.read().format("bitloom").schema("a INT").load(root + "/*")));
        assertFails(
                () -> SPARK.read()
                        .format("bitloom")
                        .schema("a STRING")
                        .load(root + "/two")
                        .collect(),
                "Column \"a\" is INT");
    }

    @Test
    void widensNumbersThatDifferBetweenFiles() {
        String path = save(SPARK.sql("SELECT 127Y AS i, 1.5F AS f, 9.99 AS d"));
        writer(SPARK.sql("SELECT 5000000000L AS i, 0.1D AS f, 99999999999999999999.99 AS d"))
                .mode("append")
                .save(path);
        Dataset<Row> read = load(path);
        assertEquals("struct<i:bigint,f:double,d:decimal(22,2)>", read.schema().catalogString());
        assertEquals(List.of("[127, 1.5, 9.99]", "[5000000000, 0.1, 99999999999999999999.99]"), rows(read));
        assertEquals(List.of("[10000000254, 100000000000000000009.98]"), rows(read.selectExpr("sum(i + i)", "sum(d)")));
        assertFails(
                () -> SPARK.read().format("bitloom").schema("i INT").load(path).collect(), "Column \"i\" is BIGINT");
    }

    @Test
    void aFolderGivesAColumnOnlyToFilesThatLackIt() {
        String root = fresh();
        writer(SPARK.sql("SELECT 1 AS a")).save(root + "/k=1");
        writer(SPARK.sql("SELECT 2 AS a, 7L AS k")).save(root + "/k=2");
        assertEquals(List.of("[1, 1]", "[2, 7]"), rows(load(root)));
        writer(SPARK.sql("SELECT 2 AS a, 'x' AS k")).mode("overwrite").save(root + "/k=2");
        assertFails(() -> load(root), "Column \"k\" is INT in the path of");
    }

    @Test
    void anEmptyFolderNeedsASchema() throws IOException {
        String path = Files.createDirectory(Path.of(fresh())).toString();
        assertFails(() -> load(path), "no data files in " + path);
        Dataset<Row> read = SPARK.read().format("bitloom").schema("a INT").load(path);
        assertEquals(List.of("[0, null]"), rows(read.selectExpr("count(*)", "sum(a)")));
    }

    @Test
    void namesAMissingDamagedOrChangedFile() throws IOException {
        String path = fresh();
        assertFails(() -> load(path), "PATH_NOT_FOUND", path);
        Files.writeString(Path.of(path), "a,b\n1,2\n");
        assertFails(() -> load(path), path, ".loom");

        Path file = tree(save(SPARK.range(0, 5, 1, 1).toDF())).getLast();
        Dataset<Row> before = load(file.toString());
        Files.copy(tree(large).getLast(), file, java.nio.file.StandardCopyOption.REPLACE_EXISTING);
        assertFails(before::count, file + " has changed");
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        Files.write(file, bytes);
        assertFails(
                () -> load(file.toString())
                        .selectExpr("bit_xor(id + noise % 2 + key)")
                        .collect(),
                file + " is damaged");
    }
}
