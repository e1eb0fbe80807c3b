package dev.bitloom.internal.client;

import dev.bitloom.query.internal.seam.Engines;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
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

    /** Decodes a script as editors save it: UTF-8, or UTF-16 with a byte-order mark. Other bytes fail the reader. */
    public static BufferedReader reader(InputStream bytes) throws IOException {
        InputStream in = new BufferedInputStream(bytes);
        in.mark(1);
        boolean wide = in.read() >= 0xFE;
        in.reset();
        BufferedReader text = new BufferedReader(
                new InputStreamReader(in, (wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8).newDecoder()));
        text.mark(1);
        if (text.read() != 0xFEFF) {
            text.reset();
        }
        return text;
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

    /** The names that may be called as functions. */
    public static List<String> functionNames() {
        return Engines.functionNames().stream()
                .filter(name -> Character.isLetter(name.charAt(0)))
                .toList();
    }
}
