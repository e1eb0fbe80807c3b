package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.table.StoredTable;
import dev.bitloom.internal.table.TableCopy;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.internal.table.TableSnapshot;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a table without running its query, if that only picks columns of a file or of another table. */
final class WholeColumns {
    private WholeColumns() {}

    /** Null if the query must be run. */
    static @Nullable Table load(BoundQuery query, TableMemory account, QueryRun run) {
        if (!(query.plan()
                        instanceof Plan.Project(Plan.Scan(PlanSource source, String _, Expr filter), List<Expr> picked))
                || !filter.equals(Expr.TRUE)) {
            return null;
        }
        int[] columns = new int[picked.size()];
        boolean ascending = true;
        for (int i = 0; i < columns.length; i++) {
            if (!picked.get(i).isColumn()
                    || picked.get(i).index() >= source.schema().size()) {
                return null;
            }
            columns[i] = picked.get(i).index();
            ascending &= i == 0 || columns[i] > columns[i - 1];
        }
        if (source instanceof ReadableSources.Unloaded file) {
            return ascending && file.schema().select(columns).equals(query.schema())
                    ? file.load(columns, account, run)
                    : null;
        }
        return source instanceof ReadableSources.Stored stored
                ? copy(stored, columns, query.schema(), account, run)
                : null;
    }

    private static @Nullable Table copy(
            ReadableSources.Stored source, int[] columns, Schema schema, TableMemory account, QueryRun run) {
        TableSnapshot snapshot = source.snapshot(run);
        boolean unchanged = snapshot.schema().size() == source.schema().size()
                && StoredTable.policyOf(source.table()) == run.settings().policy();
        for (int i = 0; i < columns.length; i++) {
            unchanged &= schema.column(i)
                    .type()
                    .equals(source.schema().column(columns[i]).type());
        }
        return unchanged
                ? TableCopy.of(snapshot, columns, schema, run.settings().policy(), account, run::checkpoint)
                : null;
    }
}
