package dev.bitloom.query.internal.optimize.subquery;

import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.plan.SharedName;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a correlated subquery into a plan that runs once for all outer rows, and the terms that pair its rows with
 * theirs. Where its conditions cannot simply be lifted out of it, it is joined with the distinct outer values, which
 * every step then carries along (Neumann and Kemper, "Unnesting Arbitrary Queries").
 */
final class Decorrelation {
    private final List<Parameter> parameters;
    private final List<Expr> values;
    private final Plan outer;
    private final Rewriter rewriter;
    private final Map<Plan, Set<Parameter>> reads = new IdentityHashMap<>();
    private final Map<SharedName, Plan> shared = new HashMap<>();
    private @Nullable Plan reusedOuter;
    private @Nullable Plan domain;

    /** The plan starts with the columns of the original. The terms are about its columns and the parameters. */
    record Lifted(Plan plan, List<Expr> terms) {}

    /** The values are those of the parameters, over the columns of the outer plan. */
    Decorrelation(List<Parameter> parameters, List<Expr> values, Plan outer, Rewriter rewriter) {
        this.rewriter = rewriter;
        this.parameters = parameters;
        this.values = values;
        this.outer = outer;
    }

    /** The plan to join the results with. */
    Plan outer() {
        return reusedOuter == null ? outer : reusedOuter;
    }

    /** An expression of the subquery, over the columns of a join in which the outer plan has the first ones. */
    Expr joined(Expr expr, int width) {
        return Parameter.replace(
                Conjuncts.shifted(expr, width),
                parameter -> parameters.contains(parameter) ? values.get(parameters.indexOf(parameter)) : null);
    }

    private boolean correlated(Plan plan) {
        return !Collections.disjoint(PlanTree.parameters(plan, reads), parameters);
    }

    private boolean correlated(Expr expr) {
        return !Collections.disjoint(Parameter.in(List.of(expr)), parameters);
    }

    Lifted rows(Plan plan) {
        Lifted lifted = lift(plan);
        return lifted != null ? lifted : byDomain(plan);
    }

    /** The groups of a step without keys: one for each outer row that has rows to aggregate. */
    Lifted groups(Plan.Group group) {
        Lifted lifted = group.calls().stream().anyMatch(this::correlated) ? null : lift(group.input());
        lifted = lifted == null ? null : grouped(group, lifted);
        return lifted != null
                ? lifted
                : paired(groupPerValue(group), group.calls().size());
    }

    private Lifted byDomain(Plan plan) {
        return paired(push(plan), plan.types().size());
    }

    private Lifted paired(Plan plan, int width) {
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            DataType type = values.get(i).type();
            terms.add(Conjuncts.same(
                    Expr.column(width + i, type), parameters.get(i).read(type)));
        }
        return new Lifted(plan, terms);
    }

    /** Null if some step does not let the correlated terms pass. */
    private @Nullable Lifted lift(Plan plan) {
        if (!correlated(plan)) {
            return new Lifted(plan, List.of());
        }
        return switch (plan) {
            case Plan.Scan step -> filtered(new Lifted(step.withFilter(Expr.TRUE), List.of()), step.filter());
            case Plan.Filter step ->
                lift(step.input()) instanceof Lifted input ? filtered(input, step.condition()) : null;
            case Plan.Project step ->
                liftThrough(step, step.input()) instanceof Lifted input ? projected(input, step.columns()) : null;
            case Plan.Group step ->
                !step.keys().isEmpty() && liftThrough(step, step.input()) instanceof Lifted input
                        ? grouped(step, input)
                        : null;
            case Plan.Product _, Plan.Join _ -> liftJoin(plan);
            case Plan.Constant _,
                    Plan.Series _,
                    Plan.Unnest _,
                    Plan.Sort _,
                    Plan.Limit _,
                    Plan.Union _,
                    Plan.Window _,
                    Plan.Shared _,
                    Plan.Let _ -> null;
        };
    }

    private @Nullable Lifted liftThrough(Plan step, Plan input) {
        return PlanTree.expressions(step).stream().anyMatch(this::correlated) ? null : lift(input);
    }

    private Lifted filtered(Lifted input, Expr condition) {
        List<Expr> lifted = new ArrayList<>(input.terms);
        List<Expr> local = new ArrayList<>();
        for (Expr term : Conjuncts.factored(condition)) {
            // What can fail must not see rows that an earlier term would have dropped.
            (correlated(term) || (term.fails() && !input.terms.isEmpty()) ? lifted : local).add(term);
        }
        return new Lifted(rewriter.filter(input.plan, Conjuncts.all(local)), lifted);
    }

    private Lifted projected(Lifted input, List<Expr> wanted) {
        List<Expr> columns = new ArrayList<>(wanted);
        List<Expr> terms = new ArrayList<>();
        for (Expr term : input.terms) {
            terms.add(term.replace(node -> node.isColumn() ? place(columns, node) : null));
        }
        return new Lifted(rewriter.project(input.plan, columns), terms);
    }

    private static Expr place(List<Expr> columns, Expr wanted) {
        if (!columns.contains(wanted)) {
            columns.add(wanted);
        }
        return Expr.column(columns.indexOf(wanted), wanted.type());
    }

    /**
     * A correlated term can be lifted above a grouping only if it is an equality, whose inner side then becomes a key.
     */
    private @Nullable Lifted grouped(Plan.Group group, Lifted input) {
        List<Expr> keys = new ArrayList<>(group.keys());
        List<Expr> terms = new ArrayList<>();
        for (Expr term : input.terms) {
            int inner = !Conjuncts.isEquality(term)
                    ? -1
                    : term.argument(0).columns().isEmpty() ? 1 : 0;
            if (term.columns().isEmpty()) {
                terms.add(term);
            } else if (inner >= 0
                    && !correlated(term.argument(inner))
                    && term.argument(1 - inner).columns().isEmpty()) {
                Expr key = place(keys, term.argument(inner));
                terms.add(term.replace(node -> node == term.argument(inner) ? key : null));
            } else {
                return null;
            }
        }
        List<Expr> columns = new ArrayList<>();
        Plan groups = rewriter.group(input.plan, keys, group.calls());
        columns.addAll(PlanTree.columns(groups, 0, group.keys().size()));
        columns.addAll(PlanTree.columns(
                groups, keys.size(), keys.size() + group.calls().size()));
        return projected(new Lifted(groups, terms), columns);
    }

    private @Nullable Lifted liftJoin(Plan plan) {
        boolean inner = plan instanceof Plan.Product;
        Expr condition = PlanTree.expressions(plan).getFirst();
        if (plan instanceof Plan.Join join
                && (join.kind() == JoinKind.FULL || correlated(join.right()) || correlated(condition))) {
            return null;
        }
        // Each input may gain columns, which moves those of the inputs after it.
        List<Integer> places = new ArrayList<>();
        List<Expr> terms = new ArrayList<>();
        List<Plan> inputs = new ArrayList<>();
        int width = 0;
        for (Plan input : PlanTree.inputs(plan)) {
            Lifted lifted = lift(input);
            if (lifted == null) {
                return null;
            }
            for (Expr term : lifted.terms) {
                terms.add(Conjuncts.shifted(term, width));
            }
            IntStream.range(width, width + input.types().size()).forEach(places::add);
            inputs.add(lifted.plan);
            width += lifted.plan.types().size();
        }
        places.add(width);
        Expr moved = Conjuncts.renumbered(condition, places::get);
        Lifted joined = inner
                ? filtered(new Lifted(new Plan.Product(inputs, Expr.TRUE), terms), moved)
                : new Lifted(new Plan.Join(((Plan.Join) plan).kind(), inputs.get(0), inputs.get(1), moved), terms);
        return projected(
                joined,
                PlanTree.columns(plan).stream()
                        .map(column -> Conjuncts.renumbered(column, places::get))
                        .toList());
    }

    private Plan domain() {
        if (domain == null) {
            reusedOuter = PlanTree.reusable(outer);
            domain =
                    values.isEmpty() ? Plan.ONE_ROW : PlanTree.reusable(rewriter.group(reusedOuter, values, List.of()));
        }
        return domain;
    }

    /** An expression with the parameters replaced by the columns from one on. */
    private Expr over(Expr expr, int first) {
        return Parameter.replace(expr, parameter -> {
            int index = parameters.indexOf(parameter);
            return index < 0
                    ? null
                    : Expr.column(first + index, values.get(index).type());
        });
    }

    private List<Expr> over(List<Expr> expressions, int first) {
        return expressions.stream().map(expr -> over(expr, first)).toList();
    }

    private List<Expr> carried(int first) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> Expr.column(first + i, values.get(i).type()))
                .toList();
    }

    private static List<Expr> concat(List<Expr> first, List<Expr> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** Moves the carried columns from a place to the end. */
    private Plan carriedLast(Plan plan, int first) {
        List<Expr> columns = PlanTree.columns(plan);
        Collections.rotate(columns.subList(first, columns.size()), -values.size());
        return rewriter.project(plan, columns);
    }

    /** The plan's rows for each distinct outer value, followed by that value. */
    private Plan push(Plan plan) {
        if (!correlated(plan)) {
            return rewriter.join(JoinKind.INNER, plan, domain(), Expr.TRUE);
        }
        List<Plan> inputs = PlanTree.inputs(plan);
        int width = (inputs.isEmpty() ? plan : inputs.getFirst()).types().size();
        return switch (plan) {
            case Plan.Scan step -> rewriter.filter(push(step.withFilter(Expr.TRUE)), over(step.filter(), width));
            case Plan.Filter step -> rewriter.filter(push(step.input()), over(step.condition(), width));
            case Plan.Project step ->
                rewriter.project(push(step.input()), concat(over(step.columns(), width), carried(width)));
            case Plan.Group step -> step.keys().isEmpty() ? withEmptyGroups(step) : groupPerValue(step);
            case Plan.Sort step ->
                step.keep() == Long.MAX_VALUE
                        ? new Plan.Sort(push(step.input()), step.keys(), step.keep())
                        : limited(step.input(), step.keys(), 0, step.keep());
            case Plan.Limit step ->
                step.input() instanceof Plan.Sort sort
                        ? limited(
                                sort.input(),
                                sort.keys(),
                                step.offset(),
                                Math.min(step.limit(), Math.max(0, sort.keep() - step.offset())))
                        : limited(step.input(), List.of(), step.offset(), step.limit());
            case Plan.Unnest step -> carriedLast(new Plan.Unnest(push(step.input()), over(step.lists(), width)), width);
            case Plan.Union _ -> new Plan.Union(inputs.stream().map(this::push).toList());
            case Plan.Window step ->
                carriedLast(
                        new Plan.Window(
                                push(step.input()),
                                concat(carried(width), over(step.partition(), width)),
                                over(step.order(), width),
                                step.directions(),
                                over(step.calls(), width),
                                step.keep()),
                        width);
            case Plan.Shared step -> {
                Plan known = shared.get(step.name());
                known = known == null ? PlanTree.reusable(push(step.input())) : known;
                shared.put(step.name(), known);
                yield known;
            }
            case Plan.Product step -> {
                Plan rest = inputs.size() == 2
                        ? inputs.getLast()
                        : new Plan.Product(inputs.subList(1, inputs.size()), Expr.TRUE);
                yield pushJoin(JoinKind.INNER, inputs.getFirst(), rest, step.condition());
            }
            case Plan.Join step -> pushJoin(step.kind(), step.left(), step.right(), step.condition());
            case Plan.Constant _, Plan.Series _, Plan.Let _ -> throw new IllegalStateException("It has no parameters");
        };
    }

    private Plan groupPerValue(Plan.Group group) {
        int width = group.input().types().size();
        Plan groups = rewriter.group(
                push(group.input()), concat(over(group.keys(), width), carried(width)), over(group.calls(), width));
        return carriedLast(groups, group.keys().size());
    }

    private Plan withEmptyGroups(Plan.Group group) {
        int count = values.size();
        Plan joined = rewriter.join(
                JoinKind.LEFT,
                domain(),
                groupPerValue(group),
                sameValues(0, count + group.calls().size()));
        return rewriter.project(joined, concat(results(group, count), carried(0)));
    }

    /** The results of a step without keys, from the columns of a join that has nulls where there were no rows. */
    static List<Expr> results(Plan.Group group, int first) {
        List<Expr> results = new ArrayList<>();
        for (Expr call : group.calls()) {
            Expr column = Expr.column(first + results.size(), call.type());
            results.add(
                    PrimitiveAggregate.in(call).isZeroWithoutRows()
                            ? Functions.call("coalesce", column, Expr.of(call.type(), 0))
                            : column);
        }
        return results;
    }

    private Expr sameValues(int first, int other) {
        return Conjuncts.all(IntStream.range(0, values.size())
                .mapToObj(i ->
                        Conjuncts.same(carried(first).get(i), carried(other).get(i)))
                .toList());
    }

    private Plan limited(Plan input, List<SortColumn> keys, long offset, long limit) {
        Plan rows = push(input);
        List<Expr> columns = PlanTree.columns(rows);
        Plan numbered = Plan.Window.numbering(
                rows,
                carried(input.types().size()),
                keys.stream().map(key -> columns.get(key.index())).toList(),
                keys);
        Expr number = Expr.column(columns.size(), DataType.INT64);
        long last = offset + limit < 0 ? Long.MAX_VALUE : offset + limit;
        Expr wanted = Conjuncts.both(
                Functions.call(">", number, Expr.of(DataType.INT64, offset)),
                Functions.call("<=", number, Expr.of(DataType.INT64, last)));
        return rewriter.project(rewriter.filter(numbered, wanted), columns);
    }

    private Plan pushJoin(JoinKind kind, Plan left, Plan right, Expr condition) {
        int count = values.size();
        int width = left.types().size();
        int rightWidth = right.types().size();
        if (kind == JoinKind.INNER && !correlated(left) && correlated(right)) {
            return rewriter.join(kind, left, push(right), over(condition, width + rightWidth));
        }
        boolean both = correlated(right) || kind == JoinKind.FULL;
        int other = width + count + rightWidth;
        Expr moved = over(Conjuncts.renumbered(condition, column -> column < width ? column : column + count), width);
        Plan joined = rewriter.join(
                kind,
                push(left),
                both ? push(right) : right,
                both ? Conjuncts.both(moved, sameValues(width, other)) : moved);
        List<Expr> columns = PlanTree.columns(joined, 0, width);
        columns.addAll(PlanTree.columns(
                joined, width + count, kind.pairs() ? other : joined.types().size()));
        for (int i = 0; i < count; i++) {
            Expr value = carried(width).get(i);
            columns.add(
                    kind == JoinKind.FULL
                            ? Expr.choice(List.of(
                                    Comparisons.isNull(value), carried(other).get(i), value))
                            : value);
        }
        return rewriter.project(joined, columns);
    }
}
