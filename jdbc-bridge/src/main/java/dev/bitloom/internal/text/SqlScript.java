package dev.bitloom.internal.text;

import java.util.ArrayList;
import java.util.List;

/**
 * SQL text cut at the semicolons that stand outside quotes and comments. It may be in any engine's dialect, or unfinished.
 *
 * @param statements those that hold more than comments, each with the comments before it
 * @param terminated whether nothing but blanks and whole comments follows the last semicolon
 */
public record SqlScript(List<String> statements, boolean terminated) {
    public static SqlScript of(String text) {
        List<String> statements = new ArrayList<>();
        int start = 0;
        boolean content = false;
        for (int at = 0; at < text.length(); ) {
            char c = text.charAt(at);
            int end = endOfPiece(text, at);
            if (c == ';') {
                if (content) {
                    statements.add(text.substring(start, at).strip());
                }
                start = end;
                content = false;
            } else if (end > text.length() || !(isComment(text, at) || Character.isWhitespace(c) || c == 0xFEFF)) {
                content = true;
            }
            at = end;
        }
        if (content) {
            statements.add(text.substring(start).strip());
        }
        return new SqlScript(statements, !content);
    }

    public static boolean isComment(String text, int at) {
        return text.startsWith("--", at) || text.startsWith("/*", at);
    }

    /** Where the quote, comment or single character at a position ends; past the text's length if it is never closed. */
    public static int endOfPiece(String text, int at) {
        char c = text.charAt(at);
        if (c == '\'' || c == '"') {
            int close = text.indexOf(c, at + 1);
            return (close < 0 ? text.length() : close) + 1;
        }
        if (text.startsWith("--", at)) {
            int close = text.indexOf('\n', at);
            return close < 0 ? text.length() : close;
        }
        int end = at;
        int depth = 0;
        do {
            int step = text.startsWith("/*", end) ? 1 : depth > 0 && text.startsWith("*/", end) ? -1 : 0;
            depth += step;
            end += step == 0 ? 1 : 2;
        } while (depth > 0 && end <= text.length());
        return end;
    }

    /** A name that stays a name whatever its characters. */
    public static String name(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** A string that stays a string whatever its characters. */
    public static String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
