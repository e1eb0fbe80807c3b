package dev.bitloom.query.internal.optimize.runtime;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.nested.StructFunctions;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a scan read the fields of structs as columns of their own, so that they are filtered and skipped as flat ones are.
 * The fields come after the table's columns, where the steps above do not notice them.
 *
 * <pre>{@code
 * SELECT sum(s.a) FROM t WHERE s.b = 1
 *   reads the columns s.a and s.b, and no other field of s
 * }</pre>
 */
public final class ReadFieldsAsColumns {
    private final ScanColumns columns;

    private record WithFields(PlanSource source, Schema schema) implements PlanSource {
        @Override
        public String name() {
            return source.name();
        }

        @Override
        public RowGroupSource open(ScanRequest request, QueryRun run) {
            return source.open(request, run);
        }
    }

    private ReadFieldsAsColumns(Plan.Scan scan) {
        columns = new ScanColumns(scan.source().schema());
    }

    /** The same step, with its scan changed if it has one right below it. */
    public static Plan apply(Plan plan) {
        if (plan instanceof Plan.Scan scan && hasStructs(scan)) {
            return new ReadFieldsAsColumns(scan).widen(scan);
        }
        if (plan instanceof Plan.Group(Plan.Scan scan, List<Expr> keys, List<Expr> calls) && hasStructs(scan)) {
            ReadFieldsAsColumns fields = new ReadFieldsAsColumns(scan);
            return new Plan.Group(scan, fields.lower(keys), fields.lower(calls));
        }
        if (plan instanceof Plan.Project(Plan.Scan scan, List<Expr> expressions) && hasStructs(scan)) {
            return new Plan.Project(scan, new ReadFieldsAsColumns(scan).lower(expressions));
        }
        if (plan instanceof Plan.Project(Plan.Limit(Plan.Scan scan, long offset, long limit), List<Expr> expressions)
                && hasStructs(scan)) {
            return new Plan.Limit(new Plan.Project(scan, expressions), offset, limit);
        }
        return plan;
    }

    private static boolean hasStructs(Plan.Scan scan) {
        for (Column column : scan.source().schema().columns()) {
            if (column.type().kind() == DataType.Kind.STRUCT) {
                return true;
            }
        }
        return false;
    }

    private Plan widen(Plan.Scan scan) {
        return new Plan.Scan(
                new WithFields(scan.source(), columns.schema()),
                scan.alias(),
                scan.filter().replace(this::asColumn));
    }

    private List<Expr> lower(List<Expr> expressions) {
        return expressions.stream().map(expr -> expr.replace(this::asColumn)).toList();
    }

    private @Nullable Expr asColumn(Expr expr) {
        if (!expr.isCall(StructFunctions.FIELD)) {
            return expr.isColumn() ? expr : null;
        }
        Expr struct = asColumn(expr.argument(0));
        return struct == null
                ? null
                : Expr.column(
                        columns.field(
                                struct.index(),
                                struct.type().indexOf(((Bytes) expr.argument(1).value()).string(0))),
                        expr.type());
    }
}
