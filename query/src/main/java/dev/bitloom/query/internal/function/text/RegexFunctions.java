package dev.bitloom.query.internal.function.text;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.TextAutomaton;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.FunctionCall;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Regular expressions, in RE2's syntax and in time that is linear in the text. */
public final class RegexFunctions {
    private static final int MAX_LENGTH = 100_000;
    private static final int MAX_REPEATS = 1000;
    // Most texts hold any shorter piece, so a search for it would spare an automaton little.
    private static final int RARE_LENGTH = 4;
    private static final int NO_GROUP = Integer.MAX_VALUE;
    private static final DataType TEXT = DataType.STRING;

    @FunctionalInterface
    private interface Use {
        void apply(Regex regex, String text, Values[] in, int row, Values out);
    }

    private RegexFunctions() {}

    public static void define() {
        Functions.define(
                "regexp_matches",
                call -> regex(
                        call.takes(2, 3),
                        DataType.BOOLEAN,
                        (regex, text, _, row, out) -> FunctionCall.put(out, row, regex.test(text, false)),
                        TEXT,
                        TEXT,
                        TEXT));
        Functions.define(
                "regexp_full_match",
                call -> regex(
                        call.takes(2, 3),
                        DataType.BOOLEAN,
                        (regex, text, _, row, out) -> FunctionCall.put(out, row, regex.test(text, true)),
                        TEXT,
                        TEXT,
                        TEXT));
        Functions.define("regexp_extract", call -> extract(call.takes(2, 4)));
        Functions.define("regexp_replace", call -> {
            boolean all = call.takes(3, 4).count() == 4 && options(call, 3).contains("g");
            return regex(
                    call,
                    TEXT,
                    (regex, text, in, row, out) ->
                            FunctionCall.put(out, row, replace(regex, text, FunctionCall.text(in[2], row), all)),
                    TEXT,
                    TEXT,
                    TEXT,
                    TEXT);
        });
    }

    private static String options(FunctionCall call, int index) {
        String options = index < call.count() ? call.word(index) : "";
        if (options == null) {
            throw QueryErrors.invalid("The options of " + call.name() + " must not be NULL.");
        }
        return options;
    }

    /** The last of the types is that of the options. */
    private static Expr regex(FunctionCall call, DataType result, Use use, DataType... types) {
        Expr[] operands = call.as(types);
        String options = options(call, types.length - 1);
        int flags = flags(call, options);
        UnaryOperator<String> source = pattern -> options.contains("l") ? Pattern.quote(pattern) : pattern;
        Pattern fixed = operands[1].isConstant() && !operands[1].isNull()
                ? compile(source.apply(FunctionCall.text(operands[1].value(), 0)), flags)
                : null;
        Regex prepared = fixed == null ? null : Regex.prepared(fixed);
        String needed = fixed == null || flags != 0 ? "" : RegexAnalysis.neededLiteral(fixed.pattern());
        byte[] literal = needed.getBytes(StandardCharsets.UTF_8);
        // These two look at nothing before a match, so the text may start where a match first can, or be empty.
        boolean skips = !needed.isEmpty()
                && (call.name().equals("regexp_matches")
                        || (call.name().equals("regexp_extract") && !options.contains("k")));
        boolean leads = skips && fixed != null && RegexAnalysis.startsWith(fixed.pattern(), needed);
        FunctionKernel.Row function = (in, row, out) -> {
            Regex regex = prepared != null
                    ? prepared
                    : Regex.once(compile(source.apply(FunctionCall.text(in[1], row)), flags));
            Bytes text = (Bytes) in[0];
            int found = skips ? Kernels.BEST.indexOf(text.data, text.starts[row], text.ends[row], literal) : 0;
            int from = found < 0 ? text.ends[row] : leads ? found : text.starts[row];
            use.apply(regex, new String(text.data, from, text.ends[row] - from, StandardCharsets.UTF_8), in, row, out);
        };
        if (fixed == null || result.equals(TEXT)) {
            return call.byRow(result, Operation.FAILS, function, operands);
        }
        RegexGraph graph = RegexGraph.of(fixed);
        TextAutomaton automaton =
                graph == null ? null : RegexAutomaton.of(graph, call.name().equals("regexp_full_match"));
        FunctionKernel kernel = automaton == null ? FunctionKernel.byRow(function) : new AutomatonKernel(automaton);
        if (needed.length() < (automaton == null ? 1 : RARE_LENGTH)) {
            return call.make(result, 0, kernel, operands);
        }
        // A search for plain text is many times faster. Marked as failing, the match sees only the rows that pass it.
        return Expr.junction(
                Expr.Form.AND,
                List.of(
                        Functions.call("contains", operands[0], StringFunctions.constant(needed)),
                        call.make(result, Operation.FAILS, kernel, operands)));
    }

    private record AutomatonKernel(TextAutomaton test) implements FunctionKernel {
        @Override
        public void apply(Values[] in, Values out) {
            test.test((Bytes) in[0], ((Ints) out).values);
            ((Ints) out).bound(0, 1);
        }

        @Override
        public TextAutomaton automaton(List<Expr> arguments) {
            return test;
        }
    }

    private static int flags(FunctionCall call, String options) {
        int flags = 0;
        for (int i = 0; i < options.length(); i++) {
            char option = options.charAt(i);
            flags = switch (option) {
                case 'i' -> flags | Pattern.CASE_INSENSITIVE;
                case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
                case 's' -> flags | Pattern.DOTALL;
                case 'm', 'n', 'p' -> flags & ~Pattern.DOTALL;
                case 'l', ' ', '\t', '\n' -> flags;
                default -> {
                    if (!call.name().equals(option == 'g' ? "regexp_replace" : option == 'k' ? "regexp_extract" : "")) {
                        throw QueryErrors.unsupported("The option '" + option + "' of " + call.name());
                    }
                    yield flags;
                }
            };
        }
        return flags;
    }

    private static Pattern compile(String pattern, int flags) {
        if (pattern.length() > MAX_LENGTH || RegexAnalysis.repeats(pattern) > MAX_REPEATS) {
            throw new BitloomException(
                    BitloomException.Kind.LIMIT,
                    "A regular expression may have " + MAX_LENGTH + " characters, and nested counts that multiply to "
                            + MAX_REPEATS + ".");
        }
        try {
            return Pattern.compile(pattern, flags);
        } catch (PatternSyntaxException wrong) {
            throw QueryErrors.conversion("The regular expression '" + QueryErrors.excerpt(pattern) + "' is not valid: "
                    + wrong.getDescription() + ".");
        }
    }

    /** The options may stand in the place of the group. With {@code k}, a text without the group is kept. */
    private static Expr extract(FunctionCall given) {
        List<Expr> arguments = new ArrayList<>(given.arguments());
        if (given.count() == 2
                || (given.count() == 3
                        && given.is(2, DataType.Kind.STRING)
                        && !options(given, 2).matches("\\d+"))) {
            arguments.add(2, Expr.of(DataType.INT32, 0));
        }
        Expr group = new FunctionCall(given.name(), arguments).as(2, DataType.INT32);
        if (group.isNull()) {
            // As in DuckDB, this is a group that no pattern has.
            arguments.set(2, Expr.of(DataType.INT32, NO_GROUP));
        } else if (group.isConstant()) {
            checked(FunctionCall.integer(group.value(), 0));
        }
        FunctionCall call = new FunctionCall(given.name(), arguments);
        boolean keep = options(call, 3).contains("k");
        Use use = (regex, text, in, row, out) -> {
            int wanted = group.isNull() ? NO_GROUP : checked(FunctionCall.integer(in[2], row));
            int[] found = regex.find(text, 0);
            FunctionCall.put(
                    out,
                    row,
                    found != null && wanted < found.length / 2 ? group(text, found, wanted) : keep ? text : "");
        };
        return regex(call, TEXT, use, TEXT, TEXT, DataType.INT32, TEXT);
    }

    private static int checked(long group) {
        if (group < 0 || group > 9) {
            throw QueryErrors.conversion("The group of regexp_extract must be from 0 to 9.");
        }
        return (int) group;
    }

    private static String group(String text, int[] found, int group) {
        return found[2 * group] < 0 ? "" : text.substring(found[2 * group], found[2 * group + 1]);
    }

    private static String replace(Regex regex, String text, String replacement, boolean all) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        int lastEnd = -1;
        for (int from = 0; from <= text.length(); ) {
            int[] found = regex.find(text, from);
            if (found == null) {
                break;
            }
            QueryRun.checkpointCurrent();
            int end = found[1];
            // An empty match right after another match does not count.
            if (end != lastEnd) {
                rewrite(text, found, replacement, result.append(text, copied, found[0]));
                StringFunctions.checkLength(result.length());
                copied = end;
                lastEnd = end;
            }
            boolean empty = end == found[0];
            from = !all || (empty && end == text.length())
                    ? Integer.MAX_VALUE
                    : empty ? text.offsetByCodePoints(end, 1) : end;
        }
        return result.append(text, copied, text.length()).toString();
    }

    private static void rewrite(String text, int[] found, String replacement, StringBuilder out) {
        for (int i = 0; i < replacement.length(); i++) {
            char c = replacement.charAt(i);
            char next = c == '\\' && i + 1 < replacement.length() ? replacement.charAt(++i) : ' ';
            if (c != '\\' || next == '\\') {
                out.append(c);
            } else if (next >= '0' && next <= '9' && next - '0' < found.length / 2) {
                out.append(group(text, found, next - '0'));
            } else {
                throw QueryErrors.conversion("In the replacement '" + QueryErrors.excerpt(replacement)
                        + "', a backslash must be followed by another or by the number of a group.");
            }
        }
    }
}
