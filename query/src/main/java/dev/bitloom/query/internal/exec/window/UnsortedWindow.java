package dev.bitloom.query.internal.exec.window;

import dev.bitloom.query.internal.exec.group.Aggregation;
import dev.bitloom.query.internal.exec.rows.NumberedRows;
import dev.bitloom.query.internal.exec.rows.Operator;
import dev.bitloom.query.internal.exec.rows.ProjectedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.WindowFunction;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.WindowFrame;
import java.util.BitSet;
import java.util.List;

/** Runs {@code row_number} and totals {@code OVER ()} without keeping the rows. The input is read once more for the totals. */
final class UnsortedWindow {
    private final Relation input;
    // The rows before each morsel, as far as they have been asked for.
    private final long[] firsts;
    private int known = 1;

    private UnsortedWindow(Relation input) {
        this.input = input;
        firsts = new long[input.morsels() + 1];
    }

    /** Whether it runs all of some calls, or else takes totals from them that would need the whole partition at hand. */
    static boolean suits(Plan.Window window, List<Expr> calls) {
        return window.partition().isEmpty()
                && window.order().isEmpty()
                && (runsAll(calls)
                        || CutPartitions.reach(calls.stream()
                                        .filter(UnsortedWindow::isTotal)
                                        .toList())
                                < 0);
    }

    private static boolean runsAll(List<Expr> calls) {
        return calls.stream().allMatch(call -> isNumber(call) || isTotal(call));
    }

    private static boolean isNumber(Expr call) {
        return WindowFunction.in(call).kind() == WindowFunction.Kind.ROW_NUMBER;
    }

    private static boolean isTotal(Expr call) {
        WindowFrame frame = WindowFunction.in(call).frame();
        return WindowFunction.in(call).aggregate() != null
                && !frame.countsRows(frame.start())
                && !frame.countsRows(frame.end())
                && !frame.start().hasOffset()
                && !frame.end().hasOffset();
    }

    static Relation of(Operator given, Plan.Window window, BitSet read, BitSet needed, List<Expr> calls, QueryRun run) {
        Relation input = PlanTree.isCheap(window.input())
                ? given
                : given.stored(window.input().types(), Long.MAX_VALUE);
        List<Expr> totals = calls.stream().filter(UnsortedWindow::isTotal).toList();
        List<Expr> values = totals.isEmpty() ? List.of() : compute(input, totals, run);
        List<Expr> columns = PlanTree.columns(window.input());
        int width = columns.size();
        boolean alone = runsAll(calls);
        BitSet rest = (BitSet) needed.clone();
        for (Expr call : window.calls()) {
            int total = totals.indexOf(call);
            if (total >= 0) {
                rest.clear(columns.size());
            }
            columns.add(total >= 0 ? values.get(total) : Expr.column(alone ? width : columns.size(), call.type()));
        }
        if (!alone) {
            Relation others = WindowOperator.of(new Operator(read, run, () -> input), window, read, rest, run);
            return new ProjectedRows(others, columns);
        }
        return new ProjectedRows(
                totals.size() == calls.size()
                        ? input
                        : new NumberedRows(input, width, new UnsortedWindow(input)::firstOf),
                columns);
    }

    private static List<Expr> compute(Relation input, List<Expr> totals, QueryRun run) {
        List<Expr> aggregates = totals.stream().map(WindowFunction::aggregateOf).toList();
        Operator row = new Operator(new BitSet(), run, () -> Aggregation.of(input, List.of(), aggregates, run));
        return row.onlyRow(aggregates.stream().map(Expr::type).toList());
    }

    private synchronized long firstOf(int morsel) {
        if (known <= morsel) {
            Relation.Reader counting = input.reader();
            for (; known <= morsel; known++) {
                long rows = input.rowsIn(known - 1);
                firsts[known] = firsts[known - 1] + (rows >= 0 ? rows : count(counting, known - 1));
            }
            counting.close();
        }
        return firsts[morsel] + 1;
    }

    private static long count(Relation.Reader reader, int morsel) {
        long rows = 0;
        reader.open(morsel);
        for (EvaluationFrame block = reader.next(); block != null; block = reader.next()) {
            rows += block.rows();
        }
        return rows;
    }
}
