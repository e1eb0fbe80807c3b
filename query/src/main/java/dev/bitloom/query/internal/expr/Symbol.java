package dev.bitloom.query.internal.expr;

import java.util.List;
import java.util.function.Function;

/**
 * What an aggregate or a deferred node of an {@link Expr} stands for. Nodes are equal if their symbols and arguments are.
 * The packages that know these things define them, since expressions only carry them.
 */
public interface Symbol {
    /** The node as SQL, given a way to write its arguments. */
    String text(List<Expr> arguments, Function<Expr, String> writer);
}
