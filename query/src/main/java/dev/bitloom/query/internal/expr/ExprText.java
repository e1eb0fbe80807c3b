package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.query.internal.sql.ColumnLabels;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.table.DataType;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes expressions as SQL, in full.
 *
 * @param names the name of each column
 */
public record ExprText(IntFunction<String> names) {
    public String of(Expr expr) {
        List<Expr> arguments = expr.arguments();
        return switch (expr.form()) {
            case COLUMN -> names.apply(expr.index());
            case CONSTANT -> constant(expr);
            case AND, OR -> infix(expr.form().name(), arguments);
            case CASE -> choice(arguments);
            case CALL -> call(expr);
            case AGGREGATE, DEFERRED -> expr.symbol().text(arguments, this::of);
        };
    }

    private static String constant(Expr constant) {
        StringJoiner rows = new StringJoiner(", ");
        boolean plain = constant.type().isNumeric() || constant.kind() == DataType.Kind.BOOLEAN;
        for (int row = 0; row < constant.value().size; row++) {
            String text = ValueFormatter.of(constant.type(), constant.value(), row);
            rows.add(plain || constant.value().isNull(row) ? text : "'" + text.replace("'", "''") + "'");
        }
        return rows.toString();
    }

    private String choice(List<Expr> parts) {
        StringBuilder text = new StringBuilder("CASE");
        for (int i = 0; i + 1 < parts.size(); i += 2) {
            text.append(" WHEN ").append(of(parts.get(i))).append(" THEN ").append(of(parts.get(i + 1)));
        }
        return text + (parts.getLast().isNull() ? "" : " ELSE " + of(parts.getLast())) + " END";
    }

    private String call(Expr call) {
        String name = call.operation().name();
        List<Expr> arguments = call.arguments();
        return switch (name) {
            // These only give their first argument the nulls or the order that SQL already implies for it.
            case "null_if_none", "length_of" -> of(call.argument(0));
            case "cast", "try_cast" ->
                name.toUpperCase(Locale.ROOT) + "(" + of(call.argument(0)) + " AS " + call.type() + ")";
            case "not" ->
                test(call.argument(0), "NOT ") instanceof String text ? text : "(NOT " + of(call.argument(0)) + ")";
            case "struct_extract" ->
                of(call.argument(0)) + "."
                        + ColumnLabels.name(((Bytes) call.argument(1).value()).string(0));
            default -> {
                if (test(call, "") instanceof String text) {
                    yield text;
                }
                yield !Character.isLetter(name.charAt(0)) && arguments.size() > 1
                        ? infix(name, arguments)
                        : name + "(" + joined(", ", arguments) + ")";
            }
        };
    }

    /** A test that SQL writes with keywords, among which {@code not} goes; null for any other expression. */
    private @Nullable String test(Expr test, String not) {
        List<Expr> arguments = test.arguments();
        return switch (test.form() == Expr.Form.CALL ? test.operation().name() : "") {
            case "is_null" -> "(" + of(test.argument(0)) + " IS " + not + "NULL)";
            case "is_same" -> infix(not.isEmpty() ? "IS NOT DISTINCT FROM" : "IS DISTINCT FROM", arguments);
            case "in" -> "(" + of(test.argument(0)) + " " + not + "IN (" + of(test.argument(1)) + "))";
            case "like" ->
                "(" + of(test.argument(0)) + " " + not + "LIKE "
                        + joined(" ESCAPE ", arguments.subList(1, arguments.size())) + ")";
            default -> null;
        };
    }

    private String infix(String operator, List<Expr> operands) {
        return "(" + joined(" " + operator + " ", operands) + ")";
    }

    private String joined(String separator, List<Expr> parts) {
        StringJoiner text = new StringJoiner(separator);
        for (Expr part : parts) {
            text.add(of(part));
        }
        return text.toString();
    }
}
