package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** {@code grouping(keys)}, which binding replaces once it knows the grouping sets. */
public record GroupingCall() implements Deferred {
    @Override
    public String text(List<Expr> arguments, Function<Expr, String> writer) {
        return arguments.stream().map(writer).collect(Collectors.joining(", ", "grouping(", ")"));
    }
}
