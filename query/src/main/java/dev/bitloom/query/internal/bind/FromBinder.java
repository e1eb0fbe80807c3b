package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Casts;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Plans what a query reads. */
final class FromBinder {
    private final BindContext around;
    private final Binder statement;

    /** Rows, and the names of their columns. */
    record Input(Plan plan, Scope scope) {}

    FromBinder(BindContext around) {
        this.around = around;
        statement = around.statement();
    }

    Input bind(From from) {
        if (from instanceof From.Join join) {
            return join(join);
        }
        if (UnnestJoin.of(from) instanceof UnnestJoin unnest) {
            return unnest.alone(around);
        }
        BoundQuery table = table(from, "");
        return new Input(table.plan(), Scope.of(nameOf(from), table.schema()));
    }

    private String nameOf(From from) {
        return switch (from) {
            case From.Named named -> named.name();
            case From.FileParameter parameter -> nameOf(file(parameter));
            case From.Aliased aliased -> aliased.alias();
            case From.Series series -> series.inclusive() ? "generate_series" : "range";
            case From.File(String location, boolean _) -> {
                String file = location.substring(location.lastIndexOf('/') + 1);
                yield file.indexOf('.') > 0 && file.indexOf('*') < 0 ? file.substring(0, file.indexOf('.')) : location;
            }
            case From.Nothing _,
                    From.Direct _,
                    From.Subquery _,
                    From.Join _,
                    From.Combined _,
                    From.Rows _,
                    From.Unnest _ -> "";
        };
    }

    private From.File file(From.FileParameter parameter) {
        if (statement.parameter(parameter.index()).value() instanceof String location) {
            return new From.File(location, parameter.binaryAsString());
        }
        throw QueryErrors.invalid("Parameter " + (parameter.index() + 1) + " names a file, so it must be a string.");
    }

    /** The alias, which may be empty, is only for plans to show. */
    private BoundQuery table(From from, String alias) {
        BoundQuery defined =
                from instanceof From.Named named && !named.qualified() ? statement.defined(named.name(), around) : null;
        return defined != null
                ? defined
                : switch (from) {
                    case From.Nothing _ -> new BoundQuery(Plan.ONE_ROW, Schema.of());
                    case From.Subquery(Statement.Select query) ->
                        Binder.renamed(statement.bind(query, around), List.of());
                    case From.Aliased aliased ->
                        Binder.renamed(table(aliased.source(), aliased.alias()), aliased.columns());
                    case From.FileParameter parameter -> table(file(parameter), alias);
                    case From.Combined combined ->
                        SetOperations.combine(
                                combined,
                                combined.parts().stream()
                                        .map(part -> combined.listsFiles()
                                                ? table(part.from(), "")
                                                : statement.bind(part, around))
                                        .toList());
                    case From.Rows(List<List<SyntaxNode>> rows) -> ListedRows.values(rows, around);
                    case From.Series series -> ListedRows.series(nameOf(series), series, around);
                    case From.Join _, From.Unnest _ -> {
                        Input input = bind(from);
                        List<Scope.Entry> all = input.scope.all(null);
                        yield new BoundQuery(
                                new Plan.Project(
                                        input.plan,
                                        all.stream().map(Scope.Entry::value).toList()),
                                new Schema(all.stream().map(Scope.Entry::column).toList(), Map.of()));
                    }
                    case From.Named _, From.File _, From.Direct _ -> {
                        PlanSource source = statement.source(from);
                        BoundQuery scan = new BoundQuery(
                                new Plan.Scan(source, alias.isEmpty() ? source.name() : alias, Expr.TRUE),
                                source.schema());
                        // A Table that Java code hands over is known there by its exact names.
                        yield from instanceof From.Direct ? scan : Binder.renamed(scan, List.of());
                    }
                };
    }

    private Input join(From.Join join) {
        Input left = bind(join.left());
        if (UnnestJoin.of(join.right()) instanceof UnnestJoin unnest) {
            return unnest.join(left, join, around);
        }
        Input right = new FromBinder(around.inside(new Correlation(node -> besides(left.scope, node), statement)))
                .bind(join.right());
        for (String table : right.scope.tables()) {
            if (left.scope.tables().stream().anyMatch(table::equalsIgnoreCase)) {
                throw QueryErrors.invalid(
                        "FROM has two tables named \"" + table + "\". Give one another name with AS.");
            }
        }
        JoinKind kind = join.kind();
        List<Scope.Entry> entries = new ArrayList<>();
        left.scope
                .entries()
                .forEach(entry ->
                        entries.add(entry.with(entry.value(), kind == JoinKind.RIGHT || kind == JoinKind.FULL)));
        int width = left.plan.types().size();
        int own = entries.size();
        right.scope
                .entries()
                .forEach(entry -> entries.add(entry.with(
                        Conjuncts.shifted(entry.value(), width), kind == JoinKind.LEFT || kind == JoinKind.FULL)));
        SyntaxNode on = join.on();
        Expr condition = on != null
                ? Casts.cast(
                        new ExprBinder(new Scope(entries, Map.of()), around, Map.of()).bind(on, "ON"), DataType.BOOLEAN)
                : using(kind, join.natural() ? commonNames(left.scope, right.scope) : join.using(), entries, own);
        Scope scope = kind.pairs() ? new Scope(entries, Map.of()) : left.scope;
        return new Input(Plan.join(kind, left.plan, right.plan, condition), scope);
    }

    /** A table of FROM sees the queries around its own, but not the tables before it. */
    private Expr besides(Scope earlier, SyntaxNode node) {
        if (node instanceof SyntaxNode.Name(String table, String column) && earlier.find(table, column) != null) {
            throw QueryErrors.unsupported(
                    "A LATERAL join, in which a table reads \"" + column + "\" of one before it,");
        }
        Correlation outer = around.outer();
        Expr value = outer == null ? null : outer.resolve(node);
        if (value == null) {
            throw QueryErrors.notFound("There is no outer query.", "", List.of());
        }
        return value;
    }

    private static List<String> commonNames(Scope left, Scope right) {
        List<String> names = left.all(null).stream()
                .map(entry -> entry.column().name())
                .filter(name -> right.find(null, name) != null)
                .toList();
        if (names.isEmpty()) {
            throw QueryErrors.invalid("The sides of a NATURAL JOIN have no column name in common.");
        }
        return names;
    }

    /** Makes one entry of each pair, in the place of the left one, and returns that they are equal. */
    private static Expr using(JoinKind kind, List<String> names, List<Scope.Entry> entries, int own) {
        Scope left = new Scope(List.copyOf(entries.subList(0, own)), Map.of());
        Scope right = new Scope(List.copyOf(entries.subList(own, entries.size())), Map.of());
        List<Expr> terms = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String name :
                names.stream().filter(name -> seen.add(Scope.fold(name))).toList()) {
            Scope.Entry first = left.find(null, name);
            Scope.Entry second = right.find(null, name);
            if (first == null || second == null) {
                throw (first == null ? left : right).missing(null, name, List.of());
            }
            terms.add(Functions.call("=", first.read(), second.read()));
            Scope.Entry shown = kind == JoinKind.RIGHT
                    ? second
                    : kind == JoinKind.FULL
                            ? first.with(Functions.call("coalesce", first.value(), second.value()), true)
                            : first;
            entries.set(entries.lastIndexOf(second), second.hide());
            int place = entries.indexOf(first);
            entries.set(place, first.hide());
            entries.add(place, new Scope.Entry("", shown.column(), shown.value(), false));
        }
        return Conjuncts.all(terms);
    }
}
