package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * A subquery in an expression, until a rule has made a constant or a join of it. The arguments of its node are the values
 * of the outer row that its parameters stand for, and then the operands of ANY. Subqueries are equal only to themselves.
 */
public final class Subquery implements Deferred {
    private final Kind kind;
    private final String comparison;
    private final Plan plan;
    private final List<Parameter> parameters;
    private final Set<Parameter> inherited;

    /** What is asked of the subquery's rows. */
    public enum Kind {
        /** The value of its one row, or null if it has none. */
        SCALAR,
        EXISTS,
        /** Whether a comparison holds between the operands and some row. IN is {@code = ANY}. */
        ANY
    }

    /**
     * @param comparison the operator of ANY
     * @param parameters those of the query that it stands in
     * @param inherited the parameters that it reads of queries further out
     */
    public Subquery(Kind kind, String comparison, Plan plan, List<Parameter> parameters, Set<Parameter> inherited) {
        this.kind = kind;
        this.comparison = comparison;
        this.plan = plan;
        this.parameters = parameters;
        this.inherited = inherited;
    }

    public Kind kind() {
        return kind;
    }

    public String comparison() {
        return comparison;
    }

    /** Its plain plan. */
    public Plan plan() {
        return plan;
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    Set<Parameter> inherited() {
        return inherited;
    }

    public boolean isCorrelated() {
        return !parameters.isEmpty() || !inherited.isEmpty();
    }

    @Override
    public String text(List<Expr> arguments, Function<Expr, String> writer) {
        List<String> texts = arguments.stream().map(writer).toList();
        String query = "subquery(" + String.join(", ", texts.subList(0, parameters.size())) + ")";
        return switch (kind) {
            case SCALAR -> query;
            case EXISTS -> "EXISTS " + query;
            case ANY ->
                "(" + String.join(", ", texts.subList(parameters.size(), texts.size())) + " " + comparison + " ANY "
                        + query + ")";
        };
    }
}
