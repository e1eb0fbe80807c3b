package dev.bitloom.query.internal.function.text;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What can be told about a regular expression from its text. */
final class RegexAnalysis {
    // A quotation, an escape, a class, a counted repetition with its greatest count in group 1, or one character.
    static final Pattern TOKEN = Pattern.compile("(?s)\\\\Q.*?(?:\\\\E|\\z)|\\\\[xpP]\\{\\w*+}|\\\\."
            + "|\\[\\^?+]?+(?:\\[:\\^?+\\w++:]|\\\\.|[^]])*+]|\\{(?:\\d*+,)?(\\d{1,9}+),?}|.");
    static final Pattern HARD = Pattern.compile("\\(\\?[^:]|\\\\[xpPQ0-9]");

    private static final String ESCAPED = "\\\\[dw\\p{Punct}]";
    private static final String MEMBER = "(?:[^\\\\\\[\\]&^-](?:-[^\\\\\\[\\]&^-])?+|" + ESCAPED + "(?!-[^]]))";
    // One character, in a spelling that RE2 and the JDK read alike.
    private static final Pattern SHARED_ATOM =
            Pattern.compile("[^\\\\\\[\\](){}|?*+.^$]|\\\\[DW]|" + ESCAPED + "|\\[\\^?+-?+" + MEMBER + "++-?+]");
    static final Pattern SHARED_COUNT = Pattern.compile("[?*+]|\\{(?:0|[1-9]\\d*+)(?:,(?:[1-9]\\d*+)?+)?+}");
    private static final Map<String, String> RESPELLED =
            Map.of(".", "[^\\n]", "\\s", "[\\t\\n\\f\\r ]", "\\S", "[^\\t\\n\\f\\r ]");
    private static final String SPECIAL = "\\[]{}()|?*+.^$";
    private static final int MAX_SHARED_LENGTH = 200;
    private static final int MAX_SHARED_BRANCHES = 8;

    private RegexAnalysis() {}

    /**
     * A valid pattern in the JDK's syntax, or null unless it surely means the same there. Groups may not repeat, since the
     * two differ on empty rounds, and branches are few, since trying those need not read the text.
     */
    static @Nullable String forJdk(String pattern) {
        if (pattern.length() > MAX_SHARED_LENGTH
                || HARD.matcher(pattern).find()
                || pattern.codePointCount(0, pattern.length()) < pattern.length()) {
            return null;
        }
        StringBuilder out = new StringBuilder();
        int branches = 0;
        // The repetitions that may follow the token before.
        String allowed = "";
        for (Matcher tokens = TOKEN.matcher(pattern); tokens.find(); ) {
            String token = tokens.group();
            boolean repetition = tokens.group(1) != null || "?*+".contains(token);
            if (repetition
                    && (allowed.indexOf(token.charAt(0)) < 0
                            || !SHARED_COUNT.matcher(token).matches())) {
                return null;
            } else if (repetition) {
                allowed = allowed.length() > 1 ? "?" : "";
            } else if (token.equals("(") && pattern.startsWith("?:", tokens.end())) {
                tokens.region(tokens.end() + 2, pattern.length());
                token = "(?:";
                allowed = "";
            } else if ("()|^$".contains(token)) {
                branches += token.equals(")") || token.equals("|") ? 1 : 0;
                allowed = token.equals(")") ? "?" : "";
                token = token.equals("$") ? "\\z" : token;
            } else if (RESPELLED.containsKey(token)
                    || SHARED_ATOM.matcher(token).matches()) {
                allowed = "?*+{";
            } else {
                return null;
            }
            out.append(RESPELLED.getOrDefault(token, token));
        }
        return branches <= MAX_SHARED_BRANCHES ? out.toString() : null;
    }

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

    /** Whether every match starts with the {@linkplain #neededLiteral needed literal}. */
    static boolean startsWith(String pattern, String literal) {
        return pattern.startsWith(literal)
                && literal.chars().noneMatch(c -> SPECIAL.indexOf(c) >= 0)
                && (pattern.equals(literal) || "?*{".indexOf(pattern.charAt(literal.length())) < 0);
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
            if (depth == 0 && (escaped || SPECIAL.indexOf(c) < 0)) {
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
