package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sets of columns that a condition makes equal. */
public final class EqualColumns {
    private final Map<Integer, List<Expr>> sets = new LinkedHashMap<>();

    public EqualColumns(Expr condition) {
        for (Expr term : Conjuncts.of(condition)) {
            if (links(term)) {
                List<Expr> kept = setOf(term.argument(0));
                List<Expr> other = setOf(term.argument(1));
                if (kept != other) {
                    kept.addAll(other);
                    other.forEach(member -> sets.put(member.bare().index(), kept));
                }
            }
        }
    }

    /** Whether a term says that two columns are the same. Equal floats may still differ to a function. */
    public static boolean links(Expr term) {
        return Comparisons.outcomes(term) == Comparisons.EQUAL
                && term.argument(0).bare().isColumn()
                && term.argument(1).bare().isColumn()
                && term.argument(0).bare().index() != term.argument(1).bare().index()
                && !term.argument(0).type().isFloatingPoint();
    }

    private List<Expr> setOf(Expr member) {
        return sets.computeIfAbsent(member.bare().index(), _ -> new ArrayList<>(List.of(member.bare())));
    }

    /** The set that a column is in, which is empty if it equals no other. */
    public List<Expr> with(int column) {
        return sets.getOrDefault(column, List.of());
    }

    public List<List<Expr>> sets() {
        return sets.values().stream().distinct().toList();
    }

    /** A term that is about one column, said of each other column of its type and set. */
    public List<Expr> copiesOf(Expr term) {
        BitSet columns = term.columns();
        if (columns.cardinality() != 1 || term.fails()) {
            return List.of();
        }
        List<Expr> set = with(columns.nextSetBit(0));
        return set.stream()
                .filter(own -> columns.get(own.index()))
                .flatMap(own -> set.stream()
                        .filter(other -> other != own && other.type().equals(own.type())))
                .map(other -> term.over(_ -> other))
                .toList();
    }
}
