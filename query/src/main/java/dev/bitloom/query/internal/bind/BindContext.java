package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.table.Schema;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a query sees beside its own FROM: the WITH names around it, innermost first, and the query that it is part of. */
record BindContext(
        Binder statement, @Nullable Names names, @Nullable Correlation outer) {
    /** One WITH name. Its query sees the names that are defined before it. */
    static final class Names {
        final Statement.Definition definition;
        final BindContext before;

        @Nullable
        BoundQuery bound;

        Names(Statement.Definition definition, BindContext before) {
            this.definition = definition;
            this.before = before;
        }
    }

    BindContext with(Statement.Definition definition) {
        return new BindContext(statement, new Names(definition, this), outer);
    }

    BindContext inside(Correlation query) {
        return new BindContext(statement, names, query);
    }

    /** Binds an expression that sees no column of its own query. */
    Expr bindAlone(SyntaxNode node, String clause) {
        return new ExprBinder(Scope.of(clause, Schema.of()), this, Map.of()).bind(node, clause);
    }
}
