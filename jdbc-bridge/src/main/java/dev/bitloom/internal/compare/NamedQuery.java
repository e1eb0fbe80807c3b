package dev.bitloom.internal.compare;

import dev.bitloom.internal.client.SqlScript;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One query of a workload, and the class with which its time is averaged. */
public record NamedQuery(String category, String name, String sql) {
    /** The class of a query whose file gives it none. */
    public static final String UNCLASSED = "other";

    private static final Pattern LABEL = Pattern.compile("--\\s*(?:([\\w.-]+)\\s+)?(\\w[\\w.-]*)\\s*");

    /** Reads queries that end in semicolons. A line {@code -- class name} or {@code -- name} before one labels it. */
    public static List<NamedQuery> parse(String text) {
        List<NamedQuery> queries = new ArrayList<>();
        for (String statement : SqlScript.of(text.replace("\uFEFF", "")).statements()) {
            String category = UNCLASSED;
            String name = "q" + (queries.size() + 1);
            String sql = statement;
            while (SqlScript.isComment(sql, 0) && SqlScript.endOfPiece(sql, 0) < sql.length()) {
                int end = SqlScript.endOfPiece(sql, 0);
                Matcher label = LABEL.matcher(sql.substring(0, end));
                if (label.matches()) {
                    category = Objects.requireNonNullElse(label.group(1), UNCLASSED);
                    name = label.group(2);
                }
                sql = sql.substring(end).strip();
            }
            queries.add(new NamedQuery(category, name, sql));
        }
        return queries;
    }
}
