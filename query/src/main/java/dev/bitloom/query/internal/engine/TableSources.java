package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.table.Snapshots;
import dev.bitloom.query.internal.catalog.TableFile;
import dev.bitloom.query.internal.plan.Source;
import dev.bitloom.query.internal.run.Run;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The kinds of thing that a query can read. */
final class TableSources {
    private TableSources() {}

    /** The positions of the columns whose types are supported. */
    static int[] readable(Schema schema) {
        return IntStream.range(0, schema.size())
                .filter(i -> schema.column(i).type().kind() != DataType.Kind.UNSUPPORTED)
                .toArray();
    }

    private static Source.View view(Snapshot snapshot, IntUnaryOperator stored, BitSet columns, Run run) {
        run.onClose(snapshot::close);
        // Grouping sizes its arrays by the statistics, which a forged file can contradict. Testing each value
        // would slow every query, so the file is examined only once one has failed.
        run.auditWith(() -> columns.stream().map(stored).forEach(column -> snapshot.verify(column, run::checkpoint)));
        return new Source.View(snapshot, stored);
    }

    /** Says that a table was closed between the planning of a query and its start. */
    static final class Gone extends IllegalStateException {
        Gone(String name, IllegalStateException cause) {
            super("The table " + name + " is closed", cause);
        }
    }

    record Stored(String name, Table table, Schema schema) implements Source {
        @Override
        public View open(BitSet columns, long rows, Run run) {
            Snapshot snapshot;
            try {
                snapshot = Snapshots.of(table);
            } catch (IllegalStateException closed) {
                throw new Gone(name, closed);
            }
            if (snapshot.schema().size() == schema.size()) {
                return view(snapshot, IntUnaryOperator.identity(), columns, run);
            }
            int[] loaded = readable(schema);
            return view(snapshot, column -> Arrays.binarySearch(loaded, column), columns, run);
        }
    }

    /** A file, of which each run loads the columns that it needs. */
    record Unloaded(String name, TableFile file) implements Source {
        @Override
        public Schema schema() {
            return file.schema();
        }

        Table load(int[] columns, Run run) {
            return file.load(columns, run.settings().policy(), run.threads(), run::checkpoint);
        }

        @Override
        public View open(BitSet columns, long rows, Run run) {
            int[] loaded = columns.stream().toArray();
            // The table lasts for one query, so the quickest encoding is the best.
            try (Table table = file.load(loaded, rows, Policy.FAST, run.threads(), run::checkpoint)) {
                return view(Snapshots.of(table), column -> Arrays.binarySearch(loaded, column), columns, run);
            }
        }
    }
}
