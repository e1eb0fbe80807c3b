package dev.bitloom.query.internal.function;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What can be told about a regular expression from its text. */
final class RegexText {
    // A quotation, an escape, a class, a counted repetition with its greatest count in group 1, or one character.
    private static final Pattern TOKEN = Pattern.compile("(?s)\\\\Q.*?(?:\\\\E|\\z)|\\\\[xpP]\\{\\w*+}|\\\\."
            + "|\\[\\^?+]?+(?:\\[:\\^?+\\w++:]|\\\\.|[^]])*+]|\\{(?:\\d*+,)?(\\d{1,9}+),?}|.");
    private static final Pattern HARD = Pattern.compile("\\(\\?[^:]|\\\\[xpPQ0-9]");

    private RegexText() {}

    /** The greatest product of nested counts. RE2/J writes repetitions out, and unlike RE2 does not limit this. */
    static double repeats(String pattern) {
        Deque<Double> outer = new ArrayDeque<>();
        double most = 1;
        double last = 1;
        for (Matcher token = TOKEN.matcher(pattern); token.find(); ) {
            if (token.group(1) != null) {
                last *= Math.max(1, Long.parseLong(token.group(1)));
            } else if (token.group().equals("(")) {
                outer.push(most);
                most = 1;
                last = 1;
            } else if (token.group().equals(")") && !outer.isEmpty()) {
                last = most;
                most = outer.pop();
            } else {
                last = 1;
            }
            most = Math.max(most, last);
        }
        return most;
    }

    /** The longest plain text outside any group that every match of a valid pattern must hold. It may be empty. */
    static String neededLiteral(String pattern) {
        if (HARD.matcher(pattern).find()) {
            return "";
        }
        String best = "";
        StringBuilder run = new StringBuilder();
        int depth = 0;
        for (Matcher tokens = TOKEN.matcher(pattern + "$"); tokens.find(); ) {
            String token = tokens.group();
            char c = token.charAt(0);
            if (depth == 0 && c == '|') {
                return "";
            }
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            boolean escaped = c == '\\' && !Character.isLetterOrDigit(token.charAt(1));
            if (depth == 0 && (escaped || "\\[]{}()|?*+.^$".indexOf(c) < 0)) {
                run.append(escaped ? token.substring(1) : token);
                continue;
            }
            // A repetition may leave out the character before it.
            if ("?*+{".indexOf(c) >= 0 && !run.isEmpty()) {
                run.setLength(run.offsetByCodePoints(run.length(), -1));
            }
            best = run.length() > best.length() ? run.toString() : best;
            run.setLength(0);
        }
        return best;
    }
}
