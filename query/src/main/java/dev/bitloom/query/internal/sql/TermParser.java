package dev.bitloom.query.internal.sql;

import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The grammar of what operators join: literals, names, calls and the forms with their own keywords. */
final class TermParser {
    private static final Set<String> INTERVAL_UNITS = Set.of(
            "millennium",
            "century",
            "decade",
            "year",
            "quarter",
            "month",
            "week",
            "day",
            "hour",
            "minute",
            "second",
            "millisecond",
            "microsecond");

    private final TokenCursor in;
    private final ExpressionParser expressions;
    private final Parameters parameters;
    private final NestedSyntax nested;

    TermParser(TokenCursor in, ExpressionParser expressions, Parameters parameters) {
        this.parameters = parameters;
        this.in = in;
        this.expressions = expressions;
        nested = new NestedSyntax(in, expressions);
    }

    SyntaxNode term() {
        SyntaxNode node = primary();
        for (int chain = 0; chain < StatementLimits.DEPTH; chain++) {
            if (in.accept("::")) {
                node = new SyntaxNode.Cast(node, TypeParser.type(in), false);
            } else if (nested.access(node) instanceof SyntaxNode part) {
                node = part;
            } else {
                return node;
            }
        }
        throw StatementLimits.tooDeep();
    }

    private SyntaxNode primary() {
        if (nested.literal() instanceof SyntaxNode literal) {
            return literal;
        }
        return switch (in.peek().type()) {
            case NUMBER -> Literals.number(in.take().text());
            case STRING -> Literals.of(in.take().text());
            case WORD -> word();
            case QUOTED -> named();
            case SYMBOL, END -> bracketed();
        };
    }

    private SyntaxNode bracketed() {
        if (parameters.isNext()) {
            return new SyntaxNode.Parameter(parameters.take());
        }

        if (!in.accept("(")) {
            throw in.unexpected("an expression");
        }
        if (in.atQuery()) {
            return expressions.subquery("", null);
        }
        List<SyntaxNode> fields = in.list(expressions::expression);
        in.expect(")");
        return SyntaxNode.junction("row", fields);
    }

    private SyntaxNode word() {
        if (in.accept("NULL")) {
            return Literals.NULL;
        }
        if (in.at("TRUE") || in.at("FALSE")) {
            return Literals.of(in.take().is("TRUE"));
        }
        if (in.accept("CASE")) {
            return caseExpression();
        }
        if (in.at("CAST", "(") || in.at("TRY_CAST", "(")) {
            return cast();
        }
        if (in.at("INTERVAL") && startsAmount(in.peek(1))) {
            return interval();
        }
        if (in.atName()
                && (in.peek(1).type() == Token.Type.STRING
                        || in.at("TIMESTAMP", "WITH")
                        || in.at("TIMESTAMP", "WITHOUT"))) {
            in.refuseAt("A string with escapes (E'...')", "E");
            DataType type = TypeParser.type(in);
            if (in.peek().type() != Token.Type.STRING) {
                throw in.unexpected("a string");
            }
            return new SyntaxNode.Cast(Literals.of(in.take().text()), type, false);
        }
        if (in.accept("EXISTS", "(")) {
            return expressions.subquery("exists", null);
        }
        in.refuseAt("COLUMNS(...)", "COLUMNS", "(");
        return named();
    }

    private static boolean startsAmount(Token token) {
        return token.type() == Token.Type.STRING
                || token.type() == Token.Type.NUMBER
                || token.is("(")
                || token.is("?")
                || token.is("$");
    }

    private SyntaxNode named() {
        if (in.peek(1).is("(") && (in.atName() || in.at("LEFT") || in.at("RIGHT"))) {
            return call();
        }
        if (!in.atName()) {
            throw in.unexpected("an expression");
        }
        String name = in.name();
        if (in.at(".") && in.peek(2).is("(")) {
            throw in.unsupported("A chained call after a dot");
        }
        in.refuseAt("* inside an expression", ".", "*");
        return in.accept(".") ? new SyntaxNode.Name(name, in.label()) : new SyntaxNode.Name(null, name);
    }

    private SyntaxNode caseExpression() {
        SyntaxNode subject = in.at("WHEN") ? null : expressions.expression();
        List<SyntaxNode> conditions = new ArrayList<>();
        List<SyntaxNode> results = new ArrayList<>();
        do {
            in.expect("WHEN");
            SyntaxNode when = expressions.expression();
            conditions.add(subject == null ? when : SyntaxNode.call("=", subject, when));
            in.expect("THEN");
            results.add(expressions.expression());
        } while (in.at("WHEN"));
        SyntaxNode otherwise = in.accept("ELSE") ? expressions.expression() : Literals.NULL;
        in.expect("END");
        return new SyntaxNode.Case(conditions, results, otherwise);
    }

    private SyntaxNode cast() {
        boolean lenient = in.take().is("TRY_CAST");
        in.expect("(");
        SyntaxNode operand = expressions.expression();
        in.expect("AS");
        DataType type = TypeParser.type(in);
        in.expect(")");
        return new SyntaxNode.Cast(operand, type, lenient);
    }

    private SyntaxNode interval() {
        in.expect("INTERVAL");
        SyntaxNode amount = primary();
        String word = in.peek().type() == Token.Type.WORD ? in.peek().text().toLowerCase(Locale.ROOT) : "";
        String unit = word.equals("centuries")
                ? "century"
                : word.equals("millennia")
                        ? "millennium"
                        : word.endsWith("s") ? word.substring(0, word.length() - 1) : word;
        if (!INTERVAL_UNITS.contains(unit)) {
            return new SyntaxNode.Cast(amount, DataType.INTERVAL, false);
        }
        in.take();
        in.refuseAt("An interval with a range of units", "TO");
        SyntaxNode count = new SyntaxNode.Cast(amount, DataType.DOUBLE, false);
        if (!unit.equals("second") && !unit.equals("millisecond")) {
            boolean calendar = !unit.equals("hour") && !unit.equals("minute") && !unit.equals("microsecond");
            count = new SyntaxNode.Cast(
                    SyntaxNode.call("trunc", count), calendar ? DataType.INT32 : DataType.INT64, false);
        }
        return SyntaxNode.call(
                unit.equals("century")
                        ? "to_centuries"
                        : unit.equals("millennium") ? "to_millennia" : "to_" + unit + "s",
                count);
    }

    private SyntaxNode call() {
        String name = in.take().text().toLowerCase(Locale.ROOT);
        in.expect("(");
        if (name.equals("extract") || name.equals("position") || name.equals("trim")) {
            SyntaxNode call = name.equals("extract") ? extract() : name.equals("trim") ? trim() : position();
            in.expect(")");
            return call;
        }
        if (name.equals("date")) {
            SyntaxNode operand = expressions.expression();
            in.expect(")");
            return new SyntaxNode.Cast(operand, DataType.DATE, false);
        }
        boolean distinct = !in.accept("ALL") && in.accept("DISTINCT");
        boolean star = name.equals("count") && !distinct && in.accept("*");
        List<SyntaxNode> arguments = star || in.at(")") ? List.of() : in.list(expressions::expression);
        if (name.equals("substring") && arguments.size() == 1 && (in.at("FROM") || in.at("FOR"))) {
            arguments.add(in.accept("FROM") ? expressions.expression() : Literals.of(1));
            if (in.accept("FOR")) {
                arguments.add(expressions.expression());
            }
        }
        arguments = CallOrder.parse(in, expressions::expression, arguments);
        boolean ignoreNulls = !in.accept("RESPECT", "NULLS") && in.accept("IGNORE", "NULLS");
        in.expect(")");
        if (name.equals("mode") && arguments.isEmpty() && in.accept("WITHIN", "GROUP", "(", "ORDER", "BY")) {
            SyntaxNode value = expressions.expression();
            arguments = List.of(value, CallOrder.key(in, value));
            in.expect(")");
        } else if (in.at("WITHIN", "GROUP")) {
            if (!(name.equals("percentile_cont") || name.equals("percentile_disc")) || arguments.size() != 1) {
                throw in.unsupported("WITHIN GROUP after " + name);
            }
            name = name.replace("percentile", "quantile");
            arguments.addFirst(withinGroup());
        }
        SyntaxNode filter = null;
        if (in.accept("FILTER", "(")) {
            in.accept("WHERE");
            filter = expressions.expression();
            in.expect(")");
        }

        in.refuseAt("EXPORT_STATE", "EXPORT_STATE");
        SyntaxNode.Call call = new SyntaxNode.Call(name, arguments, distinct, filter);
        if (ignoreNulls && !in.at("OVER")) {
            throw in.unexpected("OVER after IGNORE NULLS");
        }
        return in.accept("OVER")
                ? new SyntaxNode.Over(call, ignoreNulls, new WindowParser(in, expressions).window())
                : call;
    }

    private SyntaxNode withinGroup() {
        for (String word : List.of("WITHIN", "GROUP", "(", "ORDER", "BY")) {
            in.expect(word);
        }
        SyntaxNode value = expressions.expression();
        in.accept("ASC");
        in.refuseAt("WITHIN GROUP in descending order", "DESC");
        in.expect(")");
        return value;
    }

    private SyntaxNode extract() {
        SyntaxNode part = Literals.of(in.label().toUpperCase(Locale.ROOT));
        in.expect("FROM");
        return SyntaxNode.call("date_part", part, expressions.expression());
    }

    private SyntaxNode position() {
        SyntaxNode needle = expressions.operand();
        in.expect("IN");
        return SyntaxNode.call("position", expressions.operand(), needle);
    }

    private SyntaxNode trim() {
        String name = in.accept("LEADING") ? "ltrim" : in.accept("TRAILING") ? "rtrim" : "trim";
        in.accept("BOTH");
        in.accept("FROM");
        List<SyntaxNode> arguments = in.list(expressions::expression);
        if (arguments.size() == 1 && in.accept("FROM")) {
            arguments.addFirst(expressions.expression());
        }
        return SyntaxNode.call(name, arguments);
    }
}
