package dev.bitloom.internal.parquet;

import dev.bitloom.Bitloom;
import dev.bitloom.query.Database;
import dev.bitloom.query.Settings;
import dev.bitloom.query.fuzz.Fuzzer;
import dev.bitloom.query.fuzz.Oracle;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Puts the tables of the random comparison into Parquet files of many shapes, and attaches or loads them. */
public record RandomParquet(Path folder, boolean loads) implements Fuzzer.Setup {
    private static final List<String> ORDERS = List.of(
            "id",
            "id DESC",
            "k",
            "n",
            "s",
            "w",
            "d",
            "f DESC",
            "u64",
            "u32",
            "d30",
            "d18",
            "dt",
            "tn",
            "uid",
            "bl",
            "k, s NULLS FIRST");
    private static final List<String> PARTITIONS = List.of("k", "part", "k, part");

    /** Arguments as for {@link Fuzzer}. The property {@code loads} says whether to load the files. */
    public static void main(String[] arguments) throws IOException, SQLException {
        Path folder = Files.createTempDirectory("bitloom-fuzz");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
        Fuzzer.main(arguments, new RandomParquet(folder, Boolean.getBoolean("loads")));
    }

    @Override
    public Database open(Settings settings) {
        return Bitloom.open(settings);
    }

    @Override
    public void prepare(long seed, Oracle oracle, Database database, Supplier<Table> encoded) throws SQLException {
        SplittableRandom random = new SplittableRandom(~seed);
        Path table = folder.resolve("t");
        delete(table);
        boolean partitioned =
                seed % 3 == 1 && !oracle.duckDb("FROM t LIMIT 1").rows().isEmpty();
        // DuckDB would write 128-bit integers as doubles, and reads milliseconds as microseconds.
        oracle.execute(
                "COPY (SELECT * REPLACE (try_cast(h AS BIGINT) AS h, tm::TIMESTAMP AS tm), 'p' || id %% 2 AS part FROM t ORDER BY %s) TO '%s' (FORMAT parquet, ROW_GROUP_SIZE 2048%s)"
                        .formatted(
                                pick(ORDERS, random),
                                table,
                                partitioned ? ", PARTITION_BY (" + pick(PARTITIONS, random) + ")" : ""));
        String files = table + (partitioned ? "/**/*.parquet" : "");
        oracle.execute("CREATE OR REPLACE TABLE t AS FROM read_parquet('" + files + "')");
        try (Stream<Path> walk = Files.walk(table)) {
            for (Path file : walk.filter(path -> seed % 4 != 0 && Files.isRegularFile(path))
                    .toList()) {
                reshape(file, random);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!loads) {
            database.attach("t", table);
        } else if (random.nextBoolean()) {
            database.load("t", table);
        } else {
            database.load("original", table);
            database.execute("CREATE TABLE t AS SELECT * FROM original");
            database.drop("original");
        }
    }

    private static void reshape(Path file, SplittableRandom random) throws IOException {
        int scale = Files.size(file) > 1 << 20 ? 100 : 1;
        ParquetJava.rewrite(
                file,
                writer -> writer.withWriterVersion(pick(List.of(WriterVersion.values()), random))
                        .withCompressionCodec(pick(
                                List.of(
                                        CompressionCodecName.UNCOMPRESSED,
                                        CompressionCodecName.SNAPPY,
                                        CompressionCodecName.ZSTD),
                                random))
                        .withRowGroupRowCountLimit(scale * random.nextInt(40, 4000))
                        .withPageRowCountLimit(scale * random.nextInt(4, 200))
                        .withPageSize(scale * random.nextInt(128, 4096))
                        .withDictionaryEncoding(random.nextInt(4) > 0)
                        .withDictionaryPageSize(scale << random.nextInt(7, 16))
                        .withByteStreamSplitEncoding(random.nextBoolean())
                        .withBloomFilterEnabled(random.nextBoolean())
                        .withMaxBloomFilterBytes(1024)
                        .withStatisticsTruncateLength(random.nextInt(2, 40))
                        .withColumnIndexTruncateLength(random.nextInt(2, 40)));
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static void delete(Path root) {
        try (Stream<Path> paths = Files.exists(root) ? Files.walk(root) : Stream.empty()) {
            paths.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
