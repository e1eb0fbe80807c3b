package dev.bitloom.internal.source;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.file.LoomReader;
import dev.bitloom.internal.table.TableScan;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Path;

/** A {@code .loom} file as a source. */
final class MappedLoom implements DataFile {
    private final LoomReader reader;

    MappedLoom(Path file) {
        reader = LoomReader.map(file);
    }

    @Override
    public Schema schema() {
        return reader.schema();
    }

    @Override
    public long rowCount() {
        return reader.rowCount();
    }

    Table table(int[] columns) {
        return reader.table(columns, 0, reader.rowGroups());
    }

    @Override
    public BatchSource read(int[] columns, int threads) {
        try (Table table = table(columns)) {
            return new TableScan(table);
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
