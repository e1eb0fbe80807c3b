package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.internal.table.SnapshotSource;
import dev.bitloom.internal.table.Snapshots;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.internal.table.TableSnapshot;
import dev.bitloom.internal.tablefile.TableFile;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kinds of thing that a query can read. */
final class ReadableSources {
    private ReadableSources() {}

    /** The positions of the columns whose types are supported. */
    static int[] readable(Schema schema) {
        return IntStream.range(0, schema.size())
                .filter(i -> schema.column(i).type().kind() != DataType.Kind.UNSUPPORTED)
                .toArray();
    }

    /** Says that a name has come to mean another table since the statement was planned, so it must start again. */
    static final class Gone extends IllegalStateException {
        Gone(String name, @Nullable IllegalStateException cause) {
            super("The table " + name + " is closed", cause);
        }
    }

    /** The scans of a run that have the same {@code version}, as a rule the table itself, see the same rows. */
    record Stored(String name, Table table, Schema schema, Object version) implements PlanSource {
        Stored(String name, Table table, Schema schema) {
            this(name, table, schema, table);
        }

        /** The run closes it. */
        TableSnapshot snapshot(QueryRun run) {
            try {
                return run.pinned(version, TableSnapshot.class, () -> Snapshots.of(table));
            } catch (IllegalStateException closed) {
                throw new Gone(name, closed);
            }
        }

        @Override
        public RowGroupSource open(ScanRequest request, QueryRun run) {
            try {
                int[] loaded = table.schema().size() == schema.size() ? null : readable(schema);
                return new SnapshotSource(
                        snapshot(run).again(),
                        column -> loaded == null
                                ? column
                                : column >= schema.size()
                                        ? column - schema.size() + loaded.length
                                        : Arrays.binarySearch(loaded, column),
                        request);
            } catch (IllegalStateException closed) {
                throw new Gone(name, closed);
            }
        }
    }

    /** A file, which each run reads where it lies. */
    record Unloaded(String name, TableFile file) implements PlanSource {
        @Override
        public Schema schema() {
            return file.schema();
        }

        Table load(int[] columns, TableMemory account, QueryRun run) {
            WriterMemory.admitLoad(file, columns, run);
            return file.load(columns, run.settings().policy(), run.threads(), account, run::checkpoint);
        }

        @Override
        public RowGroupSource open(ScanRequest request, QueryRun run) {
            return file.scan(request);
        }
    }
}
