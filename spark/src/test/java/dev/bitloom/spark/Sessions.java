package dev.bitloom.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The one Spark session of all tests, and what they compare with it. */
final class Sessions {
    // Two threads, and two attempts at each task.
    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2,2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.adaptive.enabled", false)
            .config("spark.sql.files.openCostInBytes", 4096)
            .config("spark.sql.maxMetadataStringLength", 10_000)
            .config("spark.sql.session.timeZone", "America/Los_Angeles")
            .config("spark.sql.datetime.java8API.enabled", true)
            .config("spark.sql.timeType.enabled", true)
            .config("spark.sql.warehouse.dir", fresh())
            .config("spark.hadoop.fs.remote.impl", RemoteFileSystem.class.getName())
            .getOrCreate();

    private Sessions() {}

    /** A path that does not exist yet, in a folder that is deleted when the JVM ends. */
    static String fresh() {
        return org.apache.spark.util.Utils.createTempDir()
                .toPath()
                .resolve("table")
                .toString();
    }

    static DataFrameWriter<Row> writer(Dataset<Row> data) {
        return data.write().format("bitloom");
    }

    static String save(Dataset<Row> data) {
        String path = fresh();
        writer(data).save(path);
        return path;
    }

    static Dataset<Row> load(String... paths) {
        return SPARK.read().format("bitloom").load(paths);
    }

    /** Makes the views {@code name_loom} and {@code name_parquet} of the same rows. */
    static void twins(String name, Dataset<Row> data) {
        String parquet = fresh();
        data.write().parquet(parquet);
        Dataset<Row> rows = SPARK.read().parquet(parquet);
        rows.createOrReplaceTempView(name + "_parquet");
        load(save(rows.coalesce(2))).createOrReplaceTempView(name + "_loom");
    }

    /** Checks that a query of twins gives the same types and rows on both, and returns its plan on Bitloom. */
    static String assertSameAnswer(String name, String sql) {
        Dataset<Row> expected = SPARK.sql(sql.replace("FROM " + name, "FROM " + name + "_parquet"));
        Dataset<Row> actual = SPARK.sql(sql.replace("FROM " + name, "FROM " + name + "_loom"));
        assertEquals(expected.schema().catalogString(), actual.schema().catalogString(), sql);
        boolean ordered = sql.contains("ORDER BY");
        assertEquals(ordered ? inOrder(expected) : rows(expected), ordered ? inOrder(actual) : rows(actual), sql);
        return plan(actual);
    }

    static String plan(Dataset<Row> query) {
        return query.queryExecution().executedPlan().toString();
    }

    /** The rows as sorted text, which tells 0.0 from -0.0 and 1.0 from 1.00. */
    static List<String> rows(Dataset<Row> data) {
        return inOrder(data).stream().sorted().toList();
    }

    private static List<String> inOrder(Dataset<Row> data) {
        return data.collectAsList().stream()
                .map(row -> Arrays.deepToString(
                        IntStream.range(0, row.size()).mapToObj(row::get).toArray()))
                .toList();
    }

    /** Checks that an action fails, and that the messages of the failure and its causes have all of these parts. */
    static void assertFails(org.junit.jupiter.api.function.Executable action, String... parts) {
        StringBuilder messages = new StringBuilder();
        for (Throwable cause = assertThrows(Exception.class, action); cause != null; cause = cause.getCause()) {
            messages.append(cause.getMessage()).append('\n');
        }
        for (String part : parts) {
            assertTrue(messages.toString().contains(part), messages::toString);
        }
    }

    /** Every file and folder below a path, hidden ones too. */
    static List<Path> tree(String path) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(path))) {
            return files.sorted().toList();
        }
    }
}
