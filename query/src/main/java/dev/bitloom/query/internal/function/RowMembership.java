package dev.bitloom.query.internal.function;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.hash.RowKeyIndex;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the many alternatives that {@code (a, b) IN (...)} stands for into one look-up in a hash table. */
final class RowMembership {
    private static final int FEW_ROWS = 8;

    private RowMembership() {}

    /** The terms of an OR, with one for each large set of those that compare the same values with constants. */
    static List<Expr> merged(List<Expr> terms) {
        if (terms.size() <= FEW_ROWS) {
            return terms;
        }
        Map<List<Expr>, List<Expr>> bySubjects = new LinkedHashMap<>();
        for (Expr term : terms) {
            boolean isRow = term.form() == Expr.Form.AND
                    && !term.fails()
                    && term.arguments().stream()
                            .allMatch(part ->
                                    part.isCall("is_same") && part.argument(1).isConstant());
            List<Expr> subjects = isRow
                    ? term.arguments().stream().map(part -> part.argument(0)).toList()
                    : List.of();
            bySubjects.computeIfAbsent(subjects, _ -> new ArrayList<>()).add(term);
        }
        List<Expr> merged = new ArrayList<>();
        bySubjects.forEach((subjects, rows) ->
                merged.addAll(subjects.isEmpty() || rows.size() <= FEW_ROWS ? rows : List.of(lookUp(subjects, rows))));
        return merged;
    }

    private static Expr lookUp(List<Expr> subjects, List<Expr> rows) {
        List<DataType> types = subjects.stream().map(Expr::type).toList();
        RowKeyIndex index = new RowKeyIndex(types.stream().map(Values::of).toArray(Values[]::new), rows.size());
        for (Expr row : rows) {
            index.find(
                    row.arguments().stream()
                            .map(part -> part.argument(1).value())
                            .toArray(Values[]::new),
                    1);
        }
        FunctionKernel kernel = (in, out) -> {
            long[] results = ((Ints) out).values;
            index.lookUp(Arrays.copyOf(in, subjects.size()), out.size, results);
            for (int row = 0; row < out.size; row++) {
                results[row] = ~results[row] >>> 63;
            }
            ((Ints) out).bound(0, 1);
        };
        List<Expr> operands = new ArrayList<>(subjects);
        List<Expr> terms = new ArrayList<>();
        for (int field = 0; field < subjects.size(); field++) {
            int place = field;
            List<Expr> constants =
                    rows.stream().map(row -> row.argument(place).argument(1)).toList();
            operands.add(listOf(types.get(field), constants));
            // The values of each field by itself let a scan skip chunks.
            if (constants.stream().noneMatch(Expr::isNull)) {
                terms.add(Comparisons.not(Comparisons.isNull(subjects.get(field))));
                terms.add(Comparisons.among(subjects.get(field), constants));
            }
        }
        terms.add(Expr.call(new Operation("row_in", kernel, Operation.SEES_NULLS), DataType.BOOLEAN, operands));
        return Expr.junction(Expr.Form.AND, terms);
    }

    /** The constants are arguments too, because that is what tells one such call from another. */
    private static Expr listOf(DataType type, List<Expr> constants) {
        Lists list = (Lists) Values.of(DataType.list(type));
        constants.forEach(constant -> list.elements.append(constant.value(), 0, 1));
        list.appendList(0);
        return Expr.constant(DataType.list(type), list, false);
    }
}
