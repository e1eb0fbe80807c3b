package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/** Takes conditions apart into the terms of an AND, and moves expressions between column numberings. */
public final class Conjuncts {
    private Conjuncts() {}

    public static List<Expr> of(Expr condition) {
        return condition.form() == Expr.Form.AND
                ? condition.arguments()
                : condition.equals(Expr.TRUE) ? List.of() : List.of(condition);
    }

    public static Expr all(List<Expr> terms) {
        return Expr.junction(Expr.Form.AND, terms);
    }

    public static Expr both(Expr first, Expr second) {
        return all(List.of(first, second));
    }

    /** The terms, with those that all sides of an OR have taken out of it. */
    public static List<Expr> factored(Expr condition) {
        List<Expr> terms = new ArrayList<>();
        for (Expr term : of(condition)) {
            Set<Expr> common = new LinkedHashSet<>();
            if (term.form() == Expr.Form.OR) {
                common.addAll(of(term.argument(0)));
                common.removeIf(Expr::fails);
                term.arguments().forEach(side -> common.retainAll(new HashSet<>(of(side))));
            }
            terms.addAll(common);
            terms.addAll(of(common.isEmpty() ? term : keeping(term, part -> !common.contains(part))));
        }
        return terms;
    }

    /** An OR with only some terms in each of its sides, which holds wherever the whole does. */
    private static Expr keeping(Expr or, Predicate<Expr> kept) {
        return Expr.junction(
                Expr.Form.OR,
                or.arguments().stream()
                        .map(side -> all(of(side).stream().filter(kept).toList()))
                        .toList());
    }

    /** What a term implies of a range of columns alone. */
    public static Expr implied(Expr term, int from, int to) {
        return term.form() == Expr.Form.OR ? keeping(term, part -> !part.fails() && within(part, from, to)) : Expr.TRUE;
    }

    /** Whether it reads no column outside a range. */
    public static boolean within(Expr expr, int from, int to) {
        BitSet columns = expr.columns();
        return columns.isEmpty() || (columns.nextSetBit(0) >= from && columns.length() <= to);
    }

    public static Expr renumbered(Expr expr, IntUnaryOperator places) {
        return expr.replace(node -> node.isColumn()
                ? Expr.column(places.applyAsInt(node.index()), node.type())
                : node.isConstant() ? node : null);
    }

    public static Expr shifted(Expr expr, int distance) {
        return distance == 0 ? expr : renumbered(expr, column -> column + distance);
    }

    /** Whether it is {@code =} or {@code IS NOT DISTINCT FROM}. */
    public static boolean isEquality(Expr term) {
        return Comparisons.outcomes(term) == Comparisons.EQUAL || term.isCall("is_same");
    }

    public static Expr same(Expr left, Expr right) {
        return Functions.call("is not distinct from", left, right);
    }

    /** Whether no row meets the condition in which a range of columns is null. */
    public static boolean rejectsNulls(Expr condition, int from, int to) {
        return isNeverTrue(condition.replace(node ->
                node.isColumn() && node.index() >= from && node.index() < to ? Expr.nullOf(node.type()) : null));
    }

    private static boolean isNeverTrue(Expr condition) {
        return switch (condition.form()) {
            case AND -> condition.arguments().stream().anyMatch(Conjuncts::isNeverTrue);
            case OR -> condition.arguments().stream().allMatch(Conjuncts::isNeverTrue);
            default -> condition.isNull() || condition.equals(Expr.FALSE);
        };
    }
}
