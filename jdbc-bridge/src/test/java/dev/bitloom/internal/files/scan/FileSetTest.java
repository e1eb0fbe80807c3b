package dev.bitloom.internal.files.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.error.BitloomException;
import dev.bitloom.file.LoomFile;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.table.NativeMemory;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileSetTest {
    @TempDir
    Path folder;

    private void parquet(String name, String select) throws Exception {
        Files.createDirectories(folder.resolve(name).getParent());
        Inputs.duck("COPY (" + select + ") TO '" + folder.resolve(name) + "' (FORMAT parquet)");
    }

    private static String read(Object location) {
        try (Table table = Inputs.load(location)) {
            return table.schema().columns().stream()
                            .map(column -> column.name() + " " + column.type())
                            .toList() + " " + Inputs.rows(table);
        }
    }

    @Test
    void matchesColumnsByNameAndWidensWithoutLoss() throws Exception {
        parquet("a", "SELECT 200::UTINYINT n, 'x' s, 1 clash");
        parquet("b", "SELECT 2.5::DOUBLE extra, 'text' clash, -1::TINYINT N");
        assertEquals(
                "[n SMALLINT, s VARCHAR, clash VARCHAR, extra DOUBLE] [[200, x, 1, null], [-1, null, text, 2.5]]",
                read(folder));
    }

    @Test
    void turnsHiveFoldersIntoColumnsAndSkipsMarkers() throws Exception {
        parquet("year=2020/day=2020-01-02/zip=007/city=a%2Fb+c/p.parquet", "SELECT 1 v");
        parquet("year=2021/day=2021-03-04/zip=12/city=__HIVE_DEFAULT_PARTITION__/p.parquet", "SELECT 2 v");
        parquet("_temporary/0/p.parquet", "SELECT 3 v");
        Files.writeString(folder.resolve("_SUCCESS"), "");
        Files.writeString(folder.resolve("year=2020/.p.crc"), "crc");
        String columns = "[v INTEGER, city VARCHAR, day DATE, year BIGINT, zip VARCHAR] ";
        String both = columns + "[[1, a/b+c, 2020-01-02, 2020, 007], [2, null, 2021-03-04, 2021, 12]]";
        assertEquals(both, read(folder));
        assertEquals(both, read(folder + "/**/*.parquet"));
        assertEquals(columns + "[[1, a/b+c, 2020-01-02, 2020, 007]]", read(folder + "/year=20?0/*/*/*/p.*"));
    }

    @Test
    void knowsFilesByContentAndMixesFormats() throws Exception {
        parquet("1.loom", "SELECT 1 v");
        try (Table table = Table.builder(Schema.of(new Column("v", DataType.INT32)))
                .addRow(2)
                .build()) {
            LoomFile.write(table, folder.resolve("2 [x].parquet"));
            ArrowTables.export(table, folder.resolve("3.txt"), WriteOptions.defaults());
        }
        assertEquals("[v INTEGER] [[1], [2], [2]]", read(folder + "/*"));
        assertEquals("[v INTEGER] [[2]]", read(folder.resolve("2 [x].parquet")));
        try (FileSet files = FileSet.open(folder.toString());
                Table noColumns = files.load(new int[0], Policy.FAST, 1, TableMemory.UNOWNED, () -> {})) {
            assertEquals(3, noColumns.rowCount());
        }
    }

    @Test
    void mapsAFolderOfLoomFilesWithTheirOwnDictionaries() throws IOException {
        Path parts = Files.createDirectory(folder.resolve("parts"));
        long before = NativeMemory.liveBytes();
        long bytes = 0;
        for (String text : List.of("a", "b", "c")) {
            try (Table part = Table.builder(Schema.of(new Column("s", DataType.STRING)))
                    .addRow(text)
                    .addRow(text)
                    .build()) {
                LoomFile.write(part, parts.resolve(text));
                bytes += Files.size(parts.resolve(text));
            }
        }
        try (FileSet files = FileSet.open(parts.toString());
                Table table = files.load(new int[] {0}, Policy.FAST, 1, new TableMemory(1), () -> {})) {
            assertEquals(before + bytes, NativeMemory.liveBytes());
            try (Table saved = Inputs.throughLoom(table, folder)) {
                assertEquals(
                        "[[a], [a], [b], [b], [c], [c]]", Inputs.rows(saved).toString());
            }
        }
        assertEquals(before, NativeMemory.liveBytes());
    }

    @Test
    void explainsWhatCannotBeOpened() throws IOException {
        assertRefused(folder, "has no data files");
        assertRefused(folder.resolve("absent"), "does not exist");
        assertRefused(folder + "/*.parquet", "No file matches");
        assertRefused(folder + "/[a", "is not a valid path or glob");
        assertRefused(Files.writeString(folder.resolve("empty"), ""), "is empty");
        assertRefused(Files.write(folder.resolve("zeros"), new byte[99]), "is not a Parquet");
        assertRefused(Files.writeString(folder.resolve("cut"), "PAR1 and no more"), "truncated");
    }

    private static void assertRefused(Object location, String cause) {
        String message = assertThrows(BitloomException.class, () -> Inputs.load(location))
                .getMessage();
        assertTrue(message.contains(location.toString()) && message.contains(cause), message);
    }
}
