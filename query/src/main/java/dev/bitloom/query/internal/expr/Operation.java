package dev.bitloom.query.internal.expr;

import org.jspecify.annotations.Nullable;

/**
 * How a call is computed, and what the planner may assume of it. Calls with the same name, type and arguments must be
 * the same function, because they are computed once.
 *
 * @param range bounds on every result, if there are any narrower than the type's
 */
public record Operation(
        String name,
        FunctionKernel kernel,
        int traits,
        @Nullable ValueRange range) {
    /** Some arguments are an error, so the call must not be computed for rows that were excluded. */
    public static final int FAILS = 1;
    /** The kernel sees null arguments and decides for itself. */
    public static final int SEES_NULLS = 2;
    /** The result may be null although no argument is. */
    public static final int MAKES_NULLS = 4;
    /** With the other arguments constant, the result never falls as the first rises. */
    public static final int RISING = 8;
    /** The least and greatest results are found where each argument is at its own least or greatest. */
    public static final int CORNERS = 16;
    /** The result is the first argument's own bits under another type. There is no kernel to run. */
    public static final int RELABELS = 32;

    /** It gives any number of rows, so the planner makes a step of it. It is never folded. */
    public static final int SPREADS = 64;

    /** The kernel takes any number of arguments, so {@code f(f(a, b), c)} may be computed as {@code f(a, b, c)}. */
    public static final int CHAINS = 128;

    public Operation(String name, FunctionKernel kernel, int traits) {
        this(name, kernel, traits, null);
    }

    public boolean has(int anyOf) {
        return (traits & anyOf) != 0;
    }
}
