package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import dev.bitloom.query.internal.sql.Statement;
import dev.bitloom.query.internal.sql.SyntaxNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes input columns of the constant keys of ROLLUP, CUBE and GROUPING SETS. Such a key is null in the sets that lack it,
 * so the expressions that contain it must not be folded as if it were the same in every row.
 */
final class ConstantKeys {
    private final List<SyntaxNode> keys;
    private final Plan input;
    private final Scope scope;
    // How the keys are spelled, which is how other expressions are found to contain them.
    private final Set<SyntaxNode> spellings = new HashSet<>();
    private final Map<SyntaxNode, Expr> columns = new HashMap<>();
    private final Set<Expr> claimed = new HashSet<>();
    private final List<Expr> constants = new ArrayList<>();

    ConstantKeys(Statement.Select query, Plan input, Scope scope) {
        this.input = input;
        this.scope = scope;
        keys = query.groupBy().sets().size() > 1 ? query.groupBy().keys() : List.of();
        for (SyntaxNode key : keys) {
            if (!isPosition(key)) {
                spellings.add(key);
            }
        }
        boolean afterStar = false;
        for (int i = 0; !keys.isEmpty() && i < query.items().size(); i++) {
            Statement.Item item = query.items().get(i);
            afterStar |= item.node() instanceof SyntaxNode.Star;
            if (isKey(item, afterStar ? -1 : i)) {
                spellings.add(item.node());
            }
        }
    }

    /** Whether a key or a sort key is a bare number, which stands for an item of the select list. */
    static boolean isPosition(SyntaxNode node) {
        return node instanceof SyntaxNode.Literal literal
                && literal.flexible()
                && literal.type().isInteger();
    }

    private boolean isKey(Statement.Item item, int index) {
        for (SyntaxNode key : keys) {
            boolean byPosition = isPosition(key)
                    && ((SyntaxNode.Literal) key).value() instanceof Number position
                    && position.longValue() == index + 1;
            boolean byAlias = key instanceof SyntaxNode.Name name
                    && name.table() == null
                    && name.column().equalsIgnoreCase(item.alias())
                    && scope.find(null, name.column()) == null;
            if (byPosition || byAlias) {
                return true;
            }
        }
        return false;
    }

    /** What a node stands for above the grouping, given its value below. */
    Expr ofNode(SyntaxNode node, Expr value) {
        return !spellings.isEmpty() && value.isConstant() && spellings.contains(node)
                ? columns.computeIfAbsent(node, _ -> add(value))
                : value;
    }

    /** The same for an item of the select list. Two items that are keys stay apart even if they are spelled alike. */
    Expr ofItem(Statement.Item item, int index, Expr value) {
        if (!isKey(item, index)) {
            return value;
        }
        if (columns.containsValue(value) && !claimed.add(value)) {
            return add(constants.get(value.index() - input.types().size()));
        }
        return value.isConstant() ? add(value) : value;
    }

    /** Calls a function. One that needs a constant where a key stands gets it, and is null wherever that key is. */
    Expr call(String name, List<Expr> arguments) {
        try {
            return Functions.call(name, arguments);
        } catch (BitloomException refused) {
            if (constants.isEmpty()) {
                throw refused;
            }
            List<Expr> absent = new ArrayList<>();
            List<Expr> restored = new ArrayList<>();
            int width = input.types().size();
            for (Expr argument : arguments) {
                boolean key = argument.isColumn() && argument.index() >= width;
                restored.add(key ? constants.get(argument.index() - width) : argument);
                absent.add(key ? Comparisons.isNull(argument) : Expr.FALSE);
            }
            Expr result = Functions.call(name, restored);
            return Expr.choice(List.of(Expr.junction(Expr.Form.OR, absent), Expr.nullOf(result.type()), result));
        }
    }

    private Expr add(Expr constant) {
        constants.add(constant);
        return Expr.column(input.types().size() + constants.size() - 1, constant.type());
    }

    /** The input, followed by the keys that have been met. */
    Plan plan() {
        if (constants.isEmpty()) {
            return input;
        }
        List<Expr> all = PlanTree.columns(input);
        constants.forEach(constant -> all.add(constant.firm()));
        return new Plan.Project(input, all);
    }
}
