package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.function.cast.TypeCoercion;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.query.internal.sql.SetOperator;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Plans UNION, INTERSECT and EXCEPT as groupings and joins. */
final class SetOperations {
    private SetOperations() {}

    static BoundQuery combine(Statement.From.Combined how, List<BoundQuery> parts) {
        return combine(how, parts, false);
    }

    /** A list of files, in which a column that cannot be read blocks only the queries that name it. */
    static BoundQuery uniteFiles(List<BoundQuery> files) {
        return combine(new Statement.From.Combined(SetOperator.UNION, true, true, List.of()), files, true);
    }

    private static BoundQuery combine(Statement.From.Combined how, List<BoundQuery> given, boolean files) {
        List<BoundQuery> parts = how.byName() ? byName(given) : given;
        List<Column> columns = new ArrayList<>();
        for (BoundQuery part : parts) {
            if (part.schema().size() != parts.getFirst().schema().size()) {
                throw QueryErrors.invalid("The queries of " + how.operator() + " have "
                        + parts.getFirst().schema().size() + " and "
                        + part.schema().size() + " columns.");
            }
        }
        for (Column column : parts.getFirst().schema().columns()) {
            int index = columns.size();
            columns.add(new Column(
                    column.name(),
                    common(
                            how,
                            files,
                            parts.stream()
                                    .map(part -> part.schema().column(index).type())
                                    .toList())));
        }
        List<Plan> inputs = new ArrayList<>();
        for (BoundQuery part : parts) {
            inputs.add(new Plan.Project(
                    part.plan(),
                    IntStream.range(0, columns.size())
                            .mapToObj(i -> cast(part.column(i), columns.get(i).type()))
                            .toList()));
        }
        Plan rows = how.operator() == SetOperator.UNION
                ? new Plan.Union(inputs)
                : matched(how, inputs.get(0), inputs.get(1));
        return new BoundQuery(
                how.all() ? rows : new Plan.Group(rows, PlanTree.columns(rows), List.of()),
                new Schema(columns, Map.of()));
    }

    private static Expr cast(Expr column, DataType type) {
        return type.kind() == DataType.Kind.UNSUPPORTED ? Expr.nullOf(type) : Casts.cast(column, type);
    }

    /** Among files, a column that cannot be read in one, or whose types conflict, cannot be read in the whole. */
    private static DataType common(Statement.From.Combined how, boolean files, List<DataType> types) {
        for (DataType type : types) {
            if (type.kind() == DataType.Kind.UNSUPPORTED) {
                return type;
            }
        }
        try {
            return TypeCoercion.united(how.operator().name(), types);
        } catch (BitloomException conflict) {
            if (!files) {
                throw conflict;
            }
            return DataType.unsupported(types.stream().distinct().toList() + " in different files");
        }
    }

    private static List<BoundQuery> byName(List<BoundQuery> parts) {
        Map<String, String> names = new LinkedHashMap<>();
        parts.forEach(part ->
                part.schema().columns().forEach(column -> names.putIfAbsent(Scope.fold(column.name()), column.name())));
        List<BoundQuery> aligned = new ArrayList<>();
        for (BoundQuery part : parts) {
            Scope scope = Scope.of("", part.schema());
            List<Expr> values = new ArrayList<>();
            List<Column> columns = new ArrayList<>();
            for (String name : names.values()) {
                Scope.Entry entry = scope.find(null, name);
                values.add(entry == null ? Expr.nullOf(DataType.NULL) : entry.value());
                columns.add(new Column(name, values.getLast().type()));
            }
            aligned.add(new BoundQuery(new Plan.Project(part.plan(), values), new Schema(columns, Map.of())));
        }
        return aligned;
    }

    /** With ALL, the copies of a row are numbered, so that each is matched once. */
    private static Plan matched(Statement.From.Combined how, Plan first, Plan second) {
        Plan left = how.all() ? Plan.Window.numbering(first, PlanTree.columns(first), List.of(), List.of()) : first;
        Plan right = how.all() ? Plan.Window.numbering(second, PlanTree.columns(second), List.of(), List.of()) : second;
        List<Expr> columns = PlanTree.columns(left);
        Expr same = Conjuncts.all(columns.stream()
                .map(column -> Conjuncts.same(column, Conjuncts.shifted(column, columns.size())))
                .toList());
        Plan joined = new Plan.Join(
                how.operator() == SetOperator.INTERSECT ? JoinKind.SEMI : JoinKind.ANTI, left, right, same);
        return new Plan.Project(joined, PlanTree.columns(first));
    }
}
