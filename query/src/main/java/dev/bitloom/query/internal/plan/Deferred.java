package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Symbol;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A node of an expression that no kernel can compute. Each kind says what replaces it, and when. */
public sealed interface Deferred extends Symbol permits GroupingCall, Parameter, Subquery, WindowCall, WindowFunction {
    /** What a deferred node stands for, and null for any other node. */
    static @Nullable Deferred in(Expr node) {
        return node.form() == Expr.Form.DEFERRED ? (Deferred) node.symbol() : null;
    }

    /** The nodes of a kind in some expressions, each once. A node comes before those among its arguments. */
    static List<Expr> find(List<Expr> expressions, Class<? extends Deferred> kind) {
        Set<Expr> found = null;
        for (Expr expr : expressions) {
            if (expr.hasDeferred()) {
                found = found == null ? new LinkedHashSet<>() : found;
                collect(expr, kind, found);
            }
        }
        return found == null ? List.of() : List.copyOf(found);
    }

    private static void collect(Expr expr, Class<? extends Deferred> kind, Set<Expr> found) {
        if (expr.hasDeferred() && (!kind.isInstance(in(expr)) || found.add(expr))) {
            for (Expr argument : expr.arguments()) {
                collect(argument, kind, found);
            }
        }
    }
}
