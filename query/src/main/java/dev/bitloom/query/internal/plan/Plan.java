package dev.bitloom.query.internal.plan;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;

/** The steps of a query. Immutable, and the same whatever rows its table has, so it may be run again. */
public sealed interface Plan {
    /** What a query without FROM reads. */
    Plan ONE_ROW = new Constant(List.of(), new Batch(1, new Values[0]));

    List<DataType> types();

    /** A join of any kind, of which an inner one is a {@link Product}. */
    static Plan join(JoinKind kind, Plan left, Plan right, Expr condition) {
        return kind == JoinKind.INNER
                ? new Product(List.of(left, right), condition)
                : new Join(kind, left, right, condition);
    }

    /** The input itself if the condition is always true. */
    static Plan filter(Plan input, Expr condition) {
        return condition.equals(Expr.TRUE) ? input : new Filter(input, condition);
    }

    static Plan empty(List<DataType> types) {
        return new Constant(types, new Batch(0, types.stream().map(Values::of).toArray(Values[]::new)));
    }

    /**
     * The rows of a table for which the filter is true.
     *
     * @param alias what the query calls the table
     */
    record Scan(PlanSource source, String alias, Expr filter) implements Plan {
        public Scan withFilter(Expr other) {
            return new Scan(source, alias, other);
        }

        @Override
        public List<DataType> types() {
            return source.schema().columns().stream().map(Column::type).toList();
        }
    }

    record Constant(List<DataType> types, Batch rows) implements Plan {}

    record Filter(Plan input, Expr condition) implements Plan {
        @Override
        public List<DataType> types() {
            return input.types();
        }
    }

    record Project(Plan input, List<Expr> columns) implements Plan {
        @Override
        public List<DataType> types() {
            List<DataType> types = new ArrayList<>();
            for (Expr column : columns) {
                types.add(column.type());
            }
            return types;
        }
    }

    /** Each row once for every element of its longest list. Its columns are the input's, and then an element of each list. */
    record Unnest(Plan input, List<Expr> lists) implements Plan {
        @Override
        public List<DataType> types() {
            List<DataType> types = new ArrayList<>(input.types());
            lists.forEach(list -> types.add(list.type().element()));
            return types;
        }
    }

    /** Its columns are the keys and then the calls. Without keys it has one row. */
    record Group(Plan input, List<Expr> keys, List<Expr> calls) implements Plan {
        @Override
        public List<DataType> types() {
            List<DataType> types = new Project(input, keys).types();
            types.addAll(new Project(input, calls).types());
            return types;
        }
    }

    /** Only the first {@code keep} rows are wanted. */
    record Sort(Plan input, List<SortColumn> keys, long keep) implements Plan {
        @Override
        public List<DataType> types() {
            return input.types();
        }
    }

    record Limit(Plan input, long offset, long limit) implements Plan {
        @Override
        public List<DataType> types() {
            return input.types();
        }
    }

    /** {@code count} integers, a step apart. */
    record Series(long start, long step, long count) implements Plan {
        @Override
        public List<DataType> types() {
            return List.of(DataType.INT64);
        }
    }

    /** An inner join of any number of inputs, whose columns follow each other. Each run chooses the order. */
    record Product(List<Plan> inputs, Expr condition) implements Plan {
        @Override
        public List<DataType> types() {
            List<DataType> types = new ArrayList<>();
            inputs.forEach(input -> types.addAll(input.types()));
            return types;
        }
    }

    /** The condition sees the columns of both sides. It is an inner join only once a run has ordered a {@link Product}. */
    record Join(JoinKind kind, Plan left, Plan right, Expr condition) implements Plan {
        @Override
        public List<DataType> types() {
            List<DataType> types = new ArrayList<>(left.types());
            types.addAll(kind.pairs() ? right.types() : kind == JoinKind.MARK ? List.of(DataType.BOOLEAN) : List.of());
            return types;
        }
    }

    /** All rows of inputs with the same columns. */
    record Union(List<Plan> inputs) implements Plan {
        @Override
        public List<DataType> types() {
            return inputs.getFirst().types();
        }
    }

    /**
     * The input's columns and then the calls, which are {@link WindowFunction}s.
     *
     * @param keep rows with so many before them in their partition will be dropped, and no call depends on them
     */
    record Window(
            Plan input,
            List<Expr> partition,
            List<Expr> order,
            List<SortColumn> directions,
            List<Expr> calls,
            long keep)
            implements Plan {
        /** The rows with their {@code row_number} as one more column. */
        public static Window numbering(
                Plan input, List<Expr> partition, List<Expr> order, List<SortColumn> directions) {
            Expr number = WindowFunction.of(WindowFunction.Kind.ROW_NUMBER, DataType.INT64);
            return new Window(
                    input,
                    partition.stream().map(Comparisons::key).toList(),
                    order,
                    directions,
                    List.of(number),
                    Long.MAX_VALUE);
        }

        @Override
        public List<DataType> types() {
            List<DataType> types = new ArrayList<>(input.types());
            calls.forEach(call -> types.add(call.type()));
            return types;
        }
    }

    /** Rows that a run computes once, however many steps of this name it has. */
    record Shared(SharedName name, Plan input) implements Plan {
        @Override
        public List<DataType> types() {
            return input.types();
        }
    }

    /** The top of a plan with {@link Parameter}s. Each value is a plan with one row, and may use those before it. */
    record Let(List<Plan> values, Plan body) implements Plan {
        @Override
        public List<DataType> types() {
            return body.types();
        }
    }
}
