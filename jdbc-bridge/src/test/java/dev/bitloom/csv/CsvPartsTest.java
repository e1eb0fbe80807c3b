package dev.bitloom.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.read.CsvFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders of text files, as Spark, Hive and {@code split} leave them. */
class CsvPartsTest extends CsvFixture {
    private String rows(String... parts) throws IOException {
        for (int i = 0; i < parts.length; i++) {
            Files.writeString(folder.resolve("part-" + i + ".csv"), parts[i]);
        }
        return query("FROM '" + folder + "'").toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"di,riga\nbob,rome\n", "di,oslo\nbob,oslo\n", "di,oslo\nbob,rome\n"})
    void refusesPartsOfWordsThatShareNoHeader(String second) throws IOException {
        String message = assertThrows(BitloomException.class, () -> rows("ann,oslo\ncy,bern\n", second))
                .getMessage();
        assertTrue(message.contains("part-1.csv") && message.contains("--no-header"), message);
        set("header", "false");
        assertEquals(4, query("SELECT column0, column1 FROM '" + folder + "'").size());
    }

    @Test
    void takesAFirstRowThatAllPartsShareAsTheirHeader() throws IOException {
        assertEquals("[[ann, oslo], [cy, bern]]", rows("name,city\nann,oslo\n", "city,name\nbern,cy\n", "name,city\n"));
        assertEquals(List.of(), notices);
    }

    @Test
    void readsAColumnThatLaterPartsAdd() throws IOException {
        assertEquals(
                "[[ann, oslo, null], [cy, bern, red]]", rows("name,city\nann,oslo\n", "name,city,team\ncy,bern,red\n"));
    }

    @Test
    void givesPartsWithoutAHeaderTheNamesOfOneThatHasIt() throws IOException {
        assertEquals("[[ann, 1], [cy, 2], [di, 3]]", rows("name,n\nann,1\n", "cy,2\n", "di,3\n"));
        assertEquals(1, notices.size(), notices.toString());
        assertNoted("part-1.csv", "named as in", "--header");
        assertEquals(List.of(List.of(6L)), query("SELECT sum(n)::BIGINT FROM '" + folder + "'"));
    }

    @Test
    void losesNoFirstRowThatLacksItsNumber() throws IOException {
        assertEquals("[[ann, 1], [bob, null], [cy, 2]]", rows("ann,1\n", "bob,\ncy,2\n"));
        rows("ann,1\n", "bob,unknown\ncy,2\n");
        assertNoted("first row of", "part-1.csv", "--no-header");
    }

    @Test
    void readsShortPartsWithoutAnExtension() throws IOException {
        Files.writeString(folder.resolve("000000_0"), "1,a\n2,b\n");
        Files.writeString(folder.resolve("000001_0"), "3,c\n");
        assertEquals("[[1, a], [2, b], [3, c]]", rows());
    }

    @Test
    void passesOverEmptyParts() throws IOException {
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.csv.gz"))).close();
        assertEquals("[[1, 2]]", rows("\n", "\uFEFF", "a,b\n1,2\n", "a,b\n", "# nothing today\n"));
        Path empty = Files.createFile(folder.resolve("empty.csv"));
        CsvFiles files = new CsvFiles(List.of(empty, folder.resolve("part-2.csv")), options, () -> {});
        assertEquals(0, files.open(empty).rowGroups());
        assertEquals(
                files.open(folder.resolve("part-2.csv")).schema(),
                files.open(empty).schema());
    }
}
