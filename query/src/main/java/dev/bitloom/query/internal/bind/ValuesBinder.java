package dev.bitloom.query.internal.bind;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Binds VALUES. */
final class ValuesBinder {
    private ValuesBinder() {}

    static BoundQuery values(List<List<SyntaxNode>> syntax, BindContext around) {
        int width = syntax.getFirst().size();
        List<List<Expr>> rows = new ArrayList<>();
        for (List<SyntaxNode> row : syntax) {
            if (row.size() != width) {
                throw QueryErrors.invalid("Row " + (rows.size() + 1) + " of VALUES has " + row.size()
                        + " values, and the first has " + width + ".");
            }
            rows.add(row.stream()
                    .map(node -> around.bindAlone(node, "VALUES"))
                    .collect(Collectors.toCollection(ArrayList::new)));
        }
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            int index = i;
            DataType type = TypeCoercion.common(
                    "VALUES", rows.stream().map(row -> row.get(index)).toList());
            columns.add(new Column("col" + i, type));
            rows.forEach(row -> row.set(index, Casts.cast(row.get(index), type).firm()));
        }
        Schema schema = new Schema(columns, Map.of());
        if (!rows.stream().flatMap(List::stream).allMatch(Expr::isConstant)) {
            return new BoundQuery(
                    new Plan.Union(rows.stream()
                            .<Plan>map(row -> new Plan.Project(Plan.ONE_ROW, row))
                            .toList()),
                    schema);
        }
        Values[] values = Batch.columnsOf(schema);
        for (List<Expr> row : rows) {
            for (int i = 0; i < width; i++) {
                values[i].append(row.get(i).value(), 0, 1);
            }
        }
        return new BoundQuery(
                new Plan.Constant(columns.stream().map(Column::type).toList(), new Batch(rows.size(), values)), schema);
    }
}
