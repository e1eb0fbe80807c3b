package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The results of the statements that are not queries. */
final class StatementResults {
    static final Schema TABLES = texts("name");
    static final Schema COLUMNS = texts("column_name", "column_type", "null", "key", "default", "extra");
    static final Schema PLAN = texts("plan");
    static final Schema COUNT = Schema.of(new Column("Count", DataType.INT64));

    private StatementResults() {}

    private static Schema texts(String... names) {
        return new Schema(
                Stream.of(names).map(name -> new Column(name, DataType.STRING)).toList());
    }

    /** The result of a statement that has had its effect. */
    static BoundQuery nothing(QueryRun run) {
        run.settle();
        return empty(Schema.of());
    }

    static BoundQuery empty(Schema schema) {
        return new BoundQuery(
                Plan.empty(schema.columns().stream().map(Column::type).toList()), schema);
    }

    /** The result of a statement that has written these rows. */
    static BoundQuery count(long rows, QueryRun run) {
        run.settle();
        return new BoundQuery(
                new Plan.Constant(List.of(DataType.INT64), new Batch(1, new Values[] {
                    Expr.of(DataType.INT64, rows).value()
                })),
                COUNT);
    }

    static BoundQuery lines(Schema schema, List<String> lines) {
        return of(schema, lines.stream().map(List::of).toList());
    }

    static BoundQuery columns(Schema described) {
        return of(
                COLUMNS,
                described.columns().stream()
                        .map(column ->
                                List.of(column.name(), column.type().toString(), column.nullable() ? "YES" : "NO"))
                        .toList());
    }

    /** Cells that a row lacks are null. */
    private static BoundQuery of(Schema schema, List<List<String>> rows) {
        Values[] columns = Batch.columnsOf(schema);
        for (List<String> row : rows) {
            for (int i = 0; i < columns.length; i++) {
                JavaValues.append(DataType.STRING, columns[i], i < row.size() ? row.get(i) : null);
            }
        }
        List<DataType> types = Collections.nCopies(columns.length, DataType.STRING);
        return new BoundQuery(new Plan.Constant(types, new Batch(rows.size(), columns)), schema);
    }
}
