package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Parameter;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.plan.Subquery;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.table.DataType;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a subquery may see of the query around it, and which of those values it has used. */
final class Correlation {
    private final Function<SyntaxNode, Expr> outer;
    private final Binder statement;
    private final Map<Expr, Parameter> used = new LinkedHashMap<>();

    /** The function binds a name or an aggregate in the outer query. */
    Correlation(Function<SyntaxNode, Expr> outer, Binder statement) {
        this.outer = outer;
        this.statement = statement;
    }

    /** Null if no query around has the name. */
    @Nullable
    Expr resolve(SyntaxNode node) {
        Expr value;
        try {
            value = outer.apply(node).firm();
        } catch (BitloomException e) {
            if (e.kind() != BitloomException.Kind.NOT_FOUND) {
                throw e;
            }
            return null;
        }
        // A value from further out is a parameter already.
        return value.isConstant() || Deferred.in(value) instanceof Parameter
                ? value
                : used.computeIfAbsent(value, _ -> statement.outerParameter()).read(value.type());
    }

    /** The node for a subquery that was bound with this. The operator is as in {@link SyntaxNode.Subquery}. */
    Expr node(Plan query, String operator, List<Expr> operands) {
        Set<Parameter> read = PlanTree.parameters(query, new IdentityHashMap<>());
        // A name that was resolved on the way to an outer aggregate, or then folded away, is not read.
        used.values().retainAll(read);
        List<Parameter> own = List.copyOf(used.values());
        own.forEach(read::remove);
        Subquery.Kind kind = operator.isEmpty()
                ? Subquery.Kind.SCALAR
                : operands.isEmpty() ? Subquery.Kind.EXISTS : Subquery.Kind.ANY;
        return Expr.deferred(
                new Subquery(kind, operator, query, own, read),
                kind == Subquery.Kind.SCALAR ? query.types().getFirst() : DataType.BOOLEAN,
                Stream.concat(used.keySet().stream(), operands.stream()).toList());
    }
}
