package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.function.cast.Casts;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.plan.PlanTree;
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
    private static final int MAX_MERGED_KEY = 16;

    private final BindContext around;
    private final Binder statement;

    /** Rows, and the names of their columns. */
    record Input(Plan plan, Scope scope) {}

    /** A table, and the name by which the query knows it, or an empty one. */
    record Named(String name, BoundQuery query) {}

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
        Named table = table(from, "");
        return new Input(table.query.plan(), Scope.of(table.name, table.query.schema()));
    }

    /** The alias, which may be empty, is only for plans to show. */
    Named table(From from, String alias) {
        return switch (from) {
            case From.Nothing _ -> new Named("", new BoundQuery(Plan.ONE_ROW, Schema.of()));
            case From.Subquery(Statement.Select query) ->
                new Named("", Binder.renamed(statement.bind(query, around), List.of()));
            case From.Aliased aliased ->
                new Named(
                        aliased.alias(),
                        Binder.renamed(table(aliased.source(), aliased.alias()).query, aliased.columns()));
            case From.Combined combined ->
                new Named(
                        "",
                        SetOperations.combine(
                                combined,
                                combined.parts().stream()
                                        .map(part -> statement.bind(part, around))
                                        .toList()));
            case From.Rows(List<List<SyntaxNode>> rows) -> new Named("", ValuesBinder.values(rows, around));
            case From.Call call -> TableFunctions.bind(new TableFunctions.TableCall(call, alias, around));
            case From.Join _, From.Unnest _ -> new Named("", visibleColumns(bind(from)));
            case From.Named named -> {
                BoundQuery defined = named.qualified() ? null : statement.defined(named.name(), around);
                yield new Named(named.name(), defined != null ? defined : Binder.renamed(scan(from, alias), List.of()));
            }
            case From.File file -> new Named(stem(file.location()), Binder.renamed(scan(from, alias), List.of()));
            // A Table that Java code hands over is known there by its exact names.
            case From.Direct _ -> new Named("", scan(from, alias));
        };
    }

    private BoundQuery scan(From from, String alias) {
        PlanSource source = statement.source(from);
        return new BoundQuery(
                new Plan.Scan(source, alias.isEmpty() ? source.name() : alias, Expr.TRUE), source.schema());
    }

    private static String stem(String location) {
        String file = location.substring(location.lastIndexOf('/') + 1);
        return file.indexOf('.') > 0 && file.indexOf('*') < 0 ? file.substring(0, file.indexOf('.')) : location;
    }

    private static BoundQuery visibleColumns(Input input) {
        List<Scope.Entry> all = input.scope.all(null);
        return new BoundQuery(
                new Plan.Project(
                        input.plan, all.stream().map(Scope.Entry::value).toList()),
                new Schema(all.stream().map(Scope.Entry::column).toList(), Map.of()));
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
        Input joined = new Input(Plan.join(kind, left.plan, right.plan, condition), scope);
        return kind == JoinKind.FULL ? withComputedKeys(joined) : joined;
    }

    /**
     * Makes columns of the keys that a chain of FULL JOIN ... USING has merged. Each link reads the last one's key twice, so
     * as an expression it would double in size.
     */
    private static Input withComputedKeys(Input input) {
        List<Expr> columns = PlanTree.columns(input.plan);
        int width = columns.size();
        List<Scope.Entry> entries = new ArrayList<>();
        for (Scope.Entry entry : input.scope.entries()) {
            boolean large = entry.value().size() > MAX_MERGED_KEY;
            entries.add(
                    large ? entry.with(Expr.column(columns.size(), entry.value().type()), true) : entry);
            if (large) {
                columns.add(entry.value());
            }
        }
        return columns.size() == width
                ? input
                : new Input(new Plan.Project(input.plan, columns), new Scope(entries, Map.of()));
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

    /**
     * Merges each pair of USING columns into one entry, in the place of the left one, and returns the join's condition.
     */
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
