package dev.bitloom.query.internal.plan;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.List;

/** What a rule builds its result with. Each new step is put through the rules in turn, so its inputs must have been. */
public interface Rewriter {
    /** The step, or what the first rule that applies to it makes of it. */
    Plan rewrite(Plan step);

    default Plan filter(Plan input, Expr condition) {
        return condition.equals(Expr.TRUE) ? input : rewrite(new Plan.Filter(input, condition));
    }

    default Plan project(Plan input, List<Expr> columns) {
        return rewrite(new Plan.Project(input, List.copyOf(columns)));
    }

    default Plan group(Plan input, List<Expr> keys, List<Expr> calls) {
        return rewrite(new Plan.Group(input, List.copyOf(keys), List.copyOf(calls)));
    }

    default Plan limit(Plan input, long offset, long limit) {
        return rewrite(new Plan.Limit(input, offset, limit));
    }

    default Plan join(JoinKind kind, Plan left, Plan right, Expr condition) {
        return rewrite(Plan.join(kind, left, right, condition));
    }
}
