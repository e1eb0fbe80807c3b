package dev.bitloom.internal.files.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.file.LoomFile;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/** The corpus of other projects' files, and ways to read files whole. */
public final class Inputs {
    private Inputs() {}

    /** A file of the corpus. Without the corpus the test is skipped; with it, a missing file fails. */
    public static Path corpus(String name) {
        String root = System.getProperty("bitloom.corpus");
        assumeTrue(root != null, "The system property bitloom.corpus is not set");
        Path path = Path.of(root, "data", name);
        assertTrue(Files.exists(path), path + " is missing");
        return path;
    }

    public static int[] supported(Schema schema) {
        return IntStream.range(0, schema.size())
                .filter(i -> schema.column(i).type().kind() != DataType.Kind.UNSUPPORTED)
                .toArray();
    }

    /** The supported columns of a file, a folder or a glob. */
    public static Table load(Object location) {
        try (FileSet files = FileSet.open(location.toString())) {
            return files.load(supported(files.schema()), Policy.BALANCED, 2, TableMemory.UNOWNED, () -> {});
        }
    }

    /** The name and type of each unsupported column, after checking that reading it is refused by name. */
    public static List<String> refusals(Path file) {
        List<String> refused = new ArrayList<>();
        try (FileSet files = FileSet.open(file.toString())) {
            for (int i = 0; i < files.schema().size(); i++) {
                Column column = files.schema().column(i);
                int[] only = {i};
                if (column.type().kind() == DataType.Kind.UNSUPPORTED) {
                    String message = assertThrows(
                                    BitloomException.class,
                                    () -> files.load(only, Policy.FAST, 1, TableMemory.UNOWNED, () -> {}))
                            .getMessage();
                    assertTrue(message.contains("\"" + column.name() + "\" has the type " + column.type()), message);
                    refused.add(column.name() + " " + column.type());
                }
            }
        }
        return refused;
    }

    /** The table after a trip through a {@code .loom} file in the folder. */
    public static Table throughLoom(Table table, Path folder) {
        Path file = folder.resolve(UUID.randomUUID() + ".bin");
        LoomFile.write(table, file);
        assertEquals(table.rowCount(), LoomFile.verify(file));
        return load(file);
    }

    /** All rows, with binary values in hexadecimal so that they compare. */
    public static List<List<Object>> rows(Table table) {
        List<List<Object>> rows = new ArrayList<>();
        table.forEachRow(row -> rows.add(row.stream()
                .map(value -> value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value)
                .toList()));
        return rows;
    }

    /** Runs statements in an empty DuckDB database. */
    public static void duck(String sql) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                java.sql.Statement statement = duck.createStatement()) {
            statement.execute(sql);
        }
    }
}
