package dev.bitloom.internal.compare;

import dev.bitloom.internal.client.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The query behind an ORDER BY and a LIMIT: all its rows, in order, with the sort keys among the columns.
 *
 * @param keys where each sort key is in a row, from 0; none if the query leaves the order open
 * @param width the columns of a row, which are those of the query and then any keys that it does not select
 */
record RankingQuery(String sql, List<Integer> keys, int width, long offset) {
    private static final Pattern DIRECTION = Pattern.compile("(?i)(\\s+(ASC|DESC))?(\\s+NULLS\\s+(FIRST|LAST))?\\s*$");

    static RankingQuery of(String query, List<String> labels) {
        String outer = outerLevel(query);
        int end = find(outer, "LIMIT\\b|OFFSET\\s+\\d|FETCH\\s+(?:FIRST|NEXT)\\b", 0);
        Matcher skipped = Pattern.compile("(?i)\\bOFFSET\\s+(\\d{1,18})").matcher(outer);
        long offset = skipped.find(end) ? Long.parseLong(skipped.group(1)) : 0;
        int order = Math.min(end, find(outer, "ORDER\\s+BY\\b", 0));
        List<Integer> keys = new ArrayList<>();
        StringBuilder hidden = new StringBuilder();
        int width = labels.size();
        for (int at = find(outer, "BY\\b", order) + 2; at < end; ) {
            int comma = outer.indexOf(',', at);
            int stop = comma < 0 ? end : Math.min(comma, end);
            String key = DIRECTION
                    .matcher(withoutComments(query.substring(at, stop)).strip())
                    .replaceFirst("");
            int column = IntStream.range(0, labels.size())
                    .filter(i -> key.equals(String.valueOf(i + 1))
                            || key.equalsIgnoreCase(labels.get(i))
                            || key.equalsIgnoreCase(SqlScript.name(labels.get(i))))
                    .findFirst()
                    .orElse(-1);
            if (key.equalsIgnoreCase("ALL")) {
                IntStream.range(0, labels.size()).forEach(keys::add);
            } else if (column >= 0) {
                keys.add(column);
            } else {
                keys.add(width++);
                hidden.append("\n, ").append(key).append(' ');
            }
            at = stop + 1;
        }
        int from = Math.min(order, find(outer, "(?<!DISTINCT\\s{1,9})FROM\\b", 0));
        return new RankingQuery(query.substring(0, from) + hidden + query.substring(from, end), keys, width, offset);
    }

    private static int find(String outer, String words, int from) {
        Matcher found = Pattern.compile("(?i)(?<![\\w.])(?:" + words + ")").matcher(outer);
        return found.find(from) ? found.start() : outer.length();
    }

    // Keeps every position, but blanks out comments and masks what is quoted or in brackets.
    private static String outerLevel(String sql) {
        StringBuilder outer = new StringBuilder();
        int depth = 0;
        for (int at = 0; at < sql.length(); at = outer.length()) {
            int length = Math.min(sql.length(), SqlScript.endOfPiece(sql, at)) - at;
            char c = sql.charAt(at);
            depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
            outer.repeat(SqlScript.isComment(sql, at) ? ' ' : depth > 0 || length > 1 ? '#' : c, length);
        }
        return outer.toString();
    }

    private static String withoutComments(String sql) {
        StringBuilder kept = new StringBuilder();
        for (int at = 0, end; at < sql.length(); at = end) {
            end = Math.min(sql.length(), SqlScript.endOfPiece(sql, at));
            kept.append(SqlScript.isComment(sql, at) ? " " : sql.substring(at, end));
        }
        return kept.toString();
    }
}
