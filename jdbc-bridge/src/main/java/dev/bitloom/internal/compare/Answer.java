package dev.bitloom.internal.compare;

import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.driver.type.JdbcValues;
import dev.bitloom.internal.text.Printable;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All rows of a query, as values that are equal across drivers when they mean the same. */
record Answer(List<String> labels, List<List<@Nullable Object>> rows) {
    static Answer of(Connection engine, String sql) throws SQLException {
        try (Statement statement = engine.createStatement();
                ResultSet results = statement.executeQuery(sql)) {
            List<String> labels = new ArrayList<>();
            for (int i = 1; i <= results.getMetaData().getColumnCount(); i++) {
                labels.add(results.getMetaData().getColumnLabel(i));
            }
            List<List<@Nullable Object>> rows = new ArrayList<>();
            while (results.next()) {
                rows.add(row(results, labels.size()));
            }
            return new Answer(labels, rows);
        }
    }

    static List<@Nullable Object> row(ResultSet results, int columns) throws SQLException {
        List<@Nullable Object> row = new ArrayList<>(columns);
        for (int i = 1; i <= columns; i++) {
            row.add(plain(JdbcValues.natural(results.getObject(i))));
        }
        return row;
    }

    private static @Nullable Object plain(@Nullable Object value) {
        return switch (value) {
            case null -> null;
            case Double _, Float _ -> ((Number) value).doubleValue();
            case Number exact -> new BigDecimal(exact.toString()).stripTrailingZeros();
            case byte[] bytes -> "\\x" + HexFormat.of().formatHex(bytes);
            case OffsetDateTime time -> time.toInstant();
            case List<?> list -> list.stream().map(Answer::plain).toList();
            case Map<?, ?> map ->
                map.entrySet().stream()
                        .map(entry -> Arrays.asList(plain(entry.getKey()), plain(entry.getValue())))
                        .toList();
            default -> value;
        };
    }

    static String show(List<@Nullable Object> row) {
        return row.stream()
                .map(value -> switch (value) {
                    case null -> "NULL";
                    case BigDecimal exact -> exact.toPlainString();
                    case String text -> SqlScript.literal(Printable.cut(text, 200));
                    default -> value.toString();
                })
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
