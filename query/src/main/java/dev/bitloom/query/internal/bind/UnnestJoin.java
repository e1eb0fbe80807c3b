package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Conditionals;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code unnest} in FROM, which may read the tables before it.
 *
 * @param columns empty, or the name of its one column
 */
record UnnestJoin(SyntaxNode list, String table, List<String> columns) {
    /** Null for any other source. */
    static @Nullable UnnestJoin of(From from) {
        return switch (from) {
            case From.Unnest(SyntaxNode list) -> new UnnestJoin(list, "unnest", List.of());
            case From.Aliased(From.Unnest(SyntaxNode list), String alias, List<String> columns) ->
                new UnnestJoin(list, alias, columns);
            default -> null;
        };
    }

    FromBinder.Input alone(BindContext around) {
        return spread(new FromBinder.Input(Plan.ONE_ROW, Scope.of("", Schema.of())), false, around);
    }

    FromBinder.Input join(FromBinder.Input left, From.Join join, BindContext around) {
        boolean outer = join.kind() == JoinKind.LEFT;
        FromBinder.Input joined = spread(left, outer, around);
        Expr condition = join.on() instanceof SyntaxNode on
                ? Casts.cast(new ExprBinder(joined.scope(), around, Map.of()).bind(on, "ON"), DataType.BOOLEAN)
                : Expr.TRUE;
        if (join.natural()
                || !join.using().isEmpty()
                || (join.kind() != JoinKind.INNER && !(outer && condition.equals(Expr.TRUE)))) {
            throw QueryErrors.unsupported(
                    "A join with unnest other than a cross join, JOIN ... ON or LEFT JOIN ... ON true");
        }
        return new FromBinder.Input(Plan.filter(joined.plan(), condition), joined.scope());
    }

    private FromBinder.Input spread(FromBinder.Input left, boolean outer, BindContext around) {
        Expr lists = Functions.call("unnest", new ExprBinder(left.scope(), around, Map.of()).bind(list, "FROM"))
                .argument(0);
        DataType element = lists.type().element();
        if (outer) {
            Expr some = Functions.call(">", Functions.call("array_length", lists), Expr.of(DataType.INT64, 0));
            lists = Conditionals.choose(List.of(some, lists, Functions.call("list_value", Expr.nullOf(element))));
        }
        List<Scope.Entry> entries = new ArrayList<>(left.scope().entries());
        Column column =
                Binder.renamed(Schema.of(new Column(table, element)), columns).column(0);
        entries.add(
                new Scope.Entry(table, column, Expr.column(left.plan().types().size(), element), false));
        return new FromBinder.Input(new Plan.Unnest(left.plan(), List.of(lists)), new Scope(entries, Map.of()));
    }
}
