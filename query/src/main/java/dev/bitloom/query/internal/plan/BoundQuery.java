package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.table.Schema;

/** A query whose names and types have been checked. */
public record BoundQuery(Plan plan, Schema schema) {
    /** Reads a column of the result. A constant comes as itself, so that a parameter can still adapt to a cast. */
    public Expr column(int index) {
        return plan instanceof Plan.Project project
                        && project.columns().get(index).isConstant()
                ? project.columns().get(index)
                : Expr.column(index, plan.types().get(index));
    }
}
