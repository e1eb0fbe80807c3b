package dev.bitloom.query.internal.optimize.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.EqualColumns;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Filters each input of an inner join by what the condition says or implies of it alone. What is said of a column also holds
 * for the columns that it equals.
 *
 * <pre>{@code
 * FROM t JOIN u ON t.k = u.k AND t.k > 5
 *   becomes FROM (FROM t WHERE k > 5) t JOIN (FROM u WHERE k > 5) u ON t.k = u.k
 * }</pre>
 */
public final class InnerConditionIntoInputs {
    private InnerConditionIntoInputs() {}

    public static @Nullable Plan apply(Plan.Product product, Rewriter rewriter) {
        if (product.condition().equals(Expr.TRUE)) {
            return null;
        }
        List<Expr> terms = new ArrayList<>(Conjuncts.factored(product.condition()));
        EqualColumns equal = new EqualColumns(Conjuncts.all(terms));
        for (Expr term : List.copyOf(terms)) {
            terms.addAll(equal.copiesOf(term));
        }
        Map<Expr, BitSet> open = new LinkedHashMap<>();
        for (Expr term : terms) {
            open.put(term, term.columns());
        }
        List<Plan> inputs = new ArrayList<>();
        int from = 0;
        for (Plan input : product.inputs()) {
            int to = from + input.types().size();
            inputs.add(rewriter.filter(input, Conjuncts.shifted(take(open, from, to), -from)));
            from = to;
        }
        return new Plan.Product(inputs, Conjuncts.all(List.copyOf(open.keySet())));
    }

    /** Removes the terms that read only a range of columns, and returns them with what the others imply of that range. */
    private static Expr take(Map<Expr, BitSet> open, int from, int to) {
        List<Expr> own = new ArrayList<>();
        for (Iterator<Map.Entry<Expr, BitSet>> terms = open.entrySet().iterator(); terms.hasNext(); ) {
            Map.Entry<Expr, BitSet> term = terms.next();
            BitSet columns = term.getValue();
            if (columns.isEmpty() || (columns.nextSetBit(0) >= from && columns.length() <= to)) {
                own.add(term.getKey());
                terms.remove();
            } else if (term.getKey().form() == Expr.Form.OR) {
                own.add(Conjuncts.implied(term.getKey(), from, to));
            }
        }
        return Conjuncts.all(own);
    }
}
