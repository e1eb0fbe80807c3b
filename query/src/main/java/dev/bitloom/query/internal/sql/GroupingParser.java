package dev.bitloom.query.internal.sql;

import dev.bitloom.error.BitloomException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The grammar of GROUP BY, which it writes out as sets of keys. */
final class GroupingParser {
    private final TokenCursor in;
    private final ExpressionParser expressions;
    private final List<SyntaxNode> written = new ArrayList<>();

    GroupingParser(TokenCursor in, ExpressionParser expressions) {
        this.in = in;
        this.expressions = expressions;
    }

    /** The clause, if it comes next. */
    Statement.Grouping clause() {
        if (!in.accept("GROUP", "BY")) {
            return Statement.Grouping.NONE;
        }
        return in.accept("ALL") ? Statement.Grouping.ALL : new Statement.Grouping(written, sets(), false);
    }

    /** A plain list of keys is one set. */
    private List<List<SyntaxNode>> sets() {
        List<List<SyntaxNode>> sets = List.of(new ArrayList<>());
        for (List<List<SyntaxNode>> choices : in.list(this::element)) {
            if (choices.size() == 1) {
                sets.forEach(set -> set.addAll(choices.getFirst()));
            } else {
                sets = product(sets, choices);
            }
        }
        return sets;
    }

    private static List<List<SyntaxNode>> product(List<List<SyntaxNode>> sets, List<List<SyntaxNode>> choices) {
        check((long) sets.size() * choices.size());
        List<List<SyntaxNode>> product = new ArrayList<>();
        for (List<SyntaxNode> set : sets) {
            for (List<SyntaxNode> choice : choices) {
                product.add(new ArrayList<>(set));
                product.getLast().addAll(choice);
            }
        }
        return product;
    }

    private static void check(long sets) {
        if (sets > StatementLimits.GROUPING_SETS) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT,
                    "A query may have " + StatementLimits.GROUPING_SETS + " grouping sets.");
        }
    }

    private List<List<SyntaxNode>> element() {
        List<List<SyntaxNode>> sets = new ArrayList<>();
        if (in.accept("GROUPING", "SETS", "(")) {
            in.descend();
            in.list(this::element).forEach(sets::addAll);
            in.ascend();
        } else if (in.accept("ROLLUP", "(")) {
            sets.add(List.of());
            for (List<SyntaxNode> keys : in.list(this::keys)) {
                check(sets.size() + 1L);
                sets.add(Stream.concat(sets.getLast().stream(), keys.stream()).toList());
            }
        } else if (in.accept("CUBE", "(")) {
            sets.add(List.of());
            for (List<SyntaxNode> keys : in.list(this::keys)) {
                sets = product(sets, List.of(List.of(), keys));
            }
        } else {
            return List.of(keys());
        }
        in.expect(")");
        return sets;
    }

    private List<SyntaxNode> keys() {
        List<SyntaxNode> keys = in.accept("(", ")") ? List.of() : SyntaxNode.fields(expressions.expression());
        written.addAll(keys);
        return keys;
    }
}
