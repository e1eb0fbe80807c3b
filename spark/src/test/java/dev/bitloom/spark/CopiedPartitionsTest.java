package dev.bitloom.spark;

import static dev.bitloom.spark.Sessions.SPARK;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.internal.tablefile.PartitionNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders whose keys are spelled as {@code COPY} spells them. */
class CopiedPartitionsTest {
    /** Puts one row in each of some files, and returns the keys that are read, sorted. */
    private static List<String> keys(String format, List<String> files) throws IOException {
        String one = Sessions.fresh();
        SPARK.range(0, 1, 1, 1).write().format(format).save(one);
        Path part = Sessions.tree(one).stream()
                .filter(file -> file.getFileName().toString().startsWith("part-"))
                .findFirst()
                .orElseThrow();
        Path root = Path.of(Sessions.fresh());
        for (String file : files) {
            Files.createDirectories(root.resolve(file).getParent());
            Files.copy(part, root.resolve(file));
        }
        return SPARK.read().format(format).load(root.toString()).orderBy("k").collectAsList().stream()
                .map(row -> row.<String>getAs("k"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "bitloom"})
    void readsEveryKeyAsItWasWritten(String format) throws IOException {
        List<String> keys = List.of("%C3%BC +", ".x", "München", "a/b=c:d", "東".repeat(30), "😀");
        assertEquals(
                keys,
                keys(
                        format,
                        keys.stream()
                                .map(key -> "k=" + PartitionNames.escape(key) + "/data")
                                .toList()));
    }

    @Test
    void readsEscapedUtf8AndTellsEmptyTextFromNull() throws IOException {
        String absent = "k=" + PartitionNames.NULL + "/j=1/data";
        assertEquals(
                Arrays.asList(null, "", "München"),
                keys(
                        "bitloom",
                        List.of(
                                absent + ".loom",
                                absent + PartitionNames.emptyMark(2) + ".loom",
                                "k=M%C3%BCnchen/j=1/data.loom")));
    }
}
