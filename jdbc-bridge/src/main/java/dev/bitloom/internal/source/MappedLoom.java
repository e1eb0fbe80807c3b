package dev.bitloom.internal.source;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.file.LoomReader;
import dev.bitloom.internal.table.TableScan;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A {@code .loom} file as a source. */
final class MappedLoom implements DataFile {
    /** The most files that one table maps, well within what systems allow a process. */
    static final int MAX_MAPPED = 16_384;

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

    /** Maps files that are known to have this schema as one table. */
    static Table concatenate(List<Path> files, Schema schema, int[] columns, Runnable checkpoint) {
        List<LoomReader> readers = new ArrayList<>();
        try {
            for (Path file : files) {
                checkpoint.run();
                readers.add(LoomReader.map(file));
                if (!readers.getLast().schema().equals(schema)) {
                    throw FileSet.changed(file);
                }
            }
            return LoomReader.concatenate(readers, columns);
        } finally {
            readers.forEach(LoomReader::close);
        }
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
