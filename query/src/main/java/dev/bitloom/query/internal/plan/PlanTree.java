package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks over plans, whatever their steps. */
public final class PlanTree {
    private PlanTree() {}

    /** The step with each of its inputs and each of its own expressions replaced. */
    public static Plan rebuild(Plan plan, UnaryOperator<Plan> input, UnaryOperator<Expr> expr) {
        return switch (plan) {
            case Plan.Scan step -> step.withFilter(expr.apply(step.filter()));
            case Plan.Constant _, Plan.Series _ -> plan;
            case Plan.Filter step -> new Plan.Filter(input.apply(step.input()), expr.apply(step.condition()));
            case Plan.Project step -> new Plan.Project(input.apply(step.input()), map(step.columns(), expr));
            case Plan.Group step ->
                new Plan.Group(input.apply(step.input()), map(step.keys(), expr), map(step.calls(), expr));
            case Plan.Unnest step -> new Plan.Unnest(input.apply(step.input()), map(step.lists(), expr));
            case Plan.Sort step -> new Plan.Sort(input.apply(step.input()), step.keys(), step.keep());
            case Plan.Limit step -> new Plan.Limit(input.apply(step.input()), step.offset(), step.limit());
            case Plan.Product step -> new Plan.Product(map(step.inputs(), input), expr.apply(step.condition()));
            case Plan.Join step ->
                new Plan.Join(
                        step.kind(), input.apply(step.left()), input.apply(step.right()), expr.apply(step.condition()));
            case Plan.Union step -> new Plan.Union(map(step.inputs(), input));
            case Plan.Window step ->
                new Plan.Window(
                        input.apply(step.input()),
                        map(step.partition(), expr),
                        map(step.order(), expr),
                        step.directions(),
                        map(step.calls(), expr),
                        step.keep());
            case Plan.Shared step -> new Plan.Shared(step.name(), input.apply(step.input()));
            case Plan.Let step -> new Plan.Let(map(step.values(), input), input.apply(step.body()));
        };
    }

    private static <T> List<T> map(List<T> list, UnaryOperator<T> function) {
        List<T> mapped = new ArrayList<>(list.size());
        for (T element : list) {
            mapped.add(function.apply(element));
        }
        return Collections.unmodifiableList(mapped);
    }

    public static List<Plan> inputs(Plan plan) {
        return switch (plan) {
            case Plan.Scan _, Plan.Constant _, Plan.Series _ -> List.of();
            case Plan.Filter step -> List.of(step.input());
            case Plan.Project step -> List.of(step.input());
            case Plan.Group step -> List.of(step.input());
            case Plan.Unnest step -> List.of(step.input());
            case Plan.Sort step -> List.of(step.input());
            case Plan.Limit step -> List.of(step.input());
            case Plan.Window step -> List.of(step.input());
            case Plan.Shared step -> List.of(step.input());
            case Plan.Join step -> List.of(step.left(), step.right());
            case Plan.Product step -> step.inputs();
            case Plan.Union step -> step.inputs();
            case Plan.Let step ->
                Stream.concat(step.values().stream(), Stream.of(step.body())).toList();
        };
    }

    /** A step's own expressions, in the order in which {@link #rebuild} meets them. */
    public static List<Expr> expressions(Plan plan) {
        List<Expr> expressions = new ArrayList<>();
        rebuild(plan, input -> input, expr -> expressions.add(expr) ? expr : expr);
        return expressions;
    }

    /** Replaces the parameters for which the function gives something, in the whole plan. */
    public static Plan given(Plan plan, Function<Parameter, @Nullable Expr> values, Map<Plan, Plan> done) {
        Plan known = done.get(plan);
        if (known == null) {
            known = rebuild(plan, input -> given(input, values, done), expr -> Parameter.replace(expr, values));
            done.put(plan, known);
        }
        return known;
    }

    /** The parameters that a plan reads. The map remembers those of each step by its identity. */
    public static Set<Parameter> parameters(Plan plan, Map<Plan, Set<Parameter>> known) {
        Set<Parameter> found = known.get(plan);
        if (found == null) {
            found = Parameter.in(expressions(plan));
            for (Plan input : inputs(plan)) {
                found.addAll(parameters(input, known));
            }
            known.put(plan, found);
        }
        return found;
    }

    /** Whether running it again costs no more than reading a copy of its rows would. */
    public static boolean isCheap(Plan plan) {
        return switch (plan) {
            case Plan.Scan _, Plan.Constant _, Plan.Series _, Plan.Shared _ -> true;
            case Plan.Filter step -> isCheap(step.input());
            case Plan.Project step -> isCheap(step.input());
            case Plan.Unnest _,
                    Plan.Group _,
                    Plan.Sort _,
                    Plan.Limit _,
                    Plan.Product _,
                    Plan.Join _,
                    Plan.Union _,
                    Plan.Window _,
                    Plan.Let _ -> false;
        };
    }

    /** A plan with the same rows that may be read several times. */
    public static Plan reusable(Plan plan) {
        return isCheap(plan) ? plan : new Plan.Shared(new SharedName(""), plan);
    }

    /** For each input of a step, the columns that it must give if these are read of the step. */
    public static List<BitSet> needs(Plan plan, BitSet read) {
        return switch (plan) {
            case Plan.Scan _, Plan.Constant _, Plan.Series _ -> List.of();
            case Plan.Limit _, Plan.Shared _, Plan.Union _ ->
                Collections.nCopies(inputs(plan).size(), (BitSet) read.clone());
            case Plan.Project step -> {
                BitSet below = new BitSet();
                addColumns(step.columns(), read, 0, below);
                yield List.of(below);
            }
            case Plan.Group step -> {
                BitSet below = new BitSet();
                for (Expr key : step.keys()) {
                    key.addColumns(below);
                }
                addColumns(step.calls(), read, step.keys().size(), below);
                yield List.of(below);
            }
            case Plan.Sort step -> {
                BitSet below = (BitSet) read.clone();
                for (SortColumn key : step.keys()) {
                    below.set(key.index());
                }
                yield List.of(below);
            }
            case Plan.Let step -> {
                BitSet first = new BitSet();
                first.set(0);
                List<BitSet> all =
                        new ArrayList<>(Collections.nCopies(step.values().size(), first));
                all.add(read);
                yield all;
            }
            case Plan.Filter _, Plan.Product _ -> passing(plan, (BitSet) read.clone());
            // The elements of lists, the results of windows and the mark of a join are made by the step itself.
            case Plan.Unnest step ->
                passing(plan, read.get(0, step.input().types().size()));
            case Plan.Window step ->
                passing(plan, read.get(0, step.input().types().size()));
            case Plan.Join step ->
                passing(
                        plan,
                        step.kind() == JoinKind.MARK
                                ? read.get(0, step.left().types().size())
                                : (BitSet) read.clone());
        };
    }

    /** The needs of a step that passes on some columns of its inputs, and also reads those of its own expressions. */
    private static List<BitSet> passing(Plan plan, BitSet passed) {
        for (Expr expr : expressions(plan)) {
            expr.addColumns(passed);
        }
        List<Plan> inputs = inputs(plan);
        if (inputs.size() == 1) {
            return List.of(passed);
        }
        List<BitSet> each = new ArrayList<>();
        int from = 0;
        for (Plan input : inputs) {
            int to = from + input.types().size();
            each.add(passed.get(from, to));
            from = to;
        }
        return each;
    }

    /** Adds what the expressions read, of those that are themselves read as the columns from {@code first} on. */
    private static void addColumns(List<Expr> expressions, BitSet read, int first, BitSet below) {
        for (int column = read.nextSetBit(first); column >= 0; column = read.nextSetBit(column + 1)) {
            expressions.get(column - first).addColumns(below);
        }
    }

    /** A column of one of a step's inputs. */
    public record Origin(Plan input, Expr column) {}

    /** Where a column comes from that a step passes on as it is, or null. Those of a union come from all inputs. */
    public static @Nullable Origin origin(Plan plan, Expr column) {
        if (plan instanceof Plan.Project
                || plan instanceof Plan.Group
                || plan instanceof Plan.Union
                || plan instanceof Plan.Let) {
            return null;
        }
        int index = column.index();
        for (Plan input :
                plan instanceof Plan.Join join && !join.kind().pairs() ? List.of(join.left()) : inputs(plan)) {
            int width = input.types().size();
            if (index < width) {
                return new Origin(input, Expr.column(index, column.type()));
            }
            index -= width;
        }
        return null;
    }

    /** The columns of a plan from one up to another, as expressions, in a list that may be changed. */
    public static List<Expr> columns(Plan plan, int from, int to) {
        List<DataType> types = plan.types();
        List<Expr> columns = new ArrayList<>();
        for (int i = from; i < to; i++) {
            columns.add(Expr.column(i, types.get(i)));
        }
        return columns;
    }

    public static List<Expr> columns(Plan plan) {
        return columns(plan, 0, plan.types().size());
    }
}
