package dev.bitloom.query.fuzz;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.Database;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.engine.Engine;
import dev.bitloom.query.internal.optimize.RuleSet;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** Bitloom and DuckDB side by side, with the same tables. */
public final class Oracle implements AutoCloseable {
    private final Connection duck;

    /** What a query gave: the types of its columns and its rows as text, or an error. */
    public record Answer(List<String> types, List<List<String>> rows, String error) {
        static Answer failed(String message) {
            return new Answer(List.of(), List.of(), message.lines().findFirst().orElse("failed"));
        }

        /** Whether it failed because of the value in some row. */
        boolean failedOnValue() {
            return error != null
                    && error.matches(
                            "(OVERFLOW|CONVERSION|LIMIT|Out of Range Error|Conversion Error|Invalid Input Error):.*");
        }

        /** Whether it failed before it read a row, because of what the statement says. */
        boolean wasRefused() {
            return error != null
                    && error.matches(
                            "(SYNTAX|INVALID|NOT_FOUND|UNSUPPORTED|(Parser|Binder|Catalog|Not implemented|Mismatch Type|Invalid Input) Error):.*");
        }
    }

    public Oracle() throws SQLException {
        Properties options = new Properties();
        options.setProperty("autoinstall_known_extensions", "false");
        options.setProperty("threads", "1");
        duck = DriverManager.getConnection("jdbc:duckdb:", options);
        execute("SET TimeZone = 'UTC'");
    }

    /** A database that has no files to read. */
    public static Engine database(Settings settings) {
        return new Engine(settings, (location, _) -> {
            throw new BitloomException(BitloomException.Kind.NOT_FOUND, location + " does not exist.");
        });
    }

    public void execute(String sql) throws SQLException {
        try (Statement statement = duck.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Gives DuckDB a table through the values' Java text, so that none of Bitloom's code is on the way. */
    public void load(String name, Schema schema, List<List<Object>> columns) throws SQLException {
        StringJoiner texts = new StringJoiner(", ");
        StringJoiner casts = new StringJoiner(", ");
        for (Column column : schema.columns()) {
            texts.add(column.name() + " VARCHAR");
            casts.add("CAST(" + column.name() + " AS " + column.type() + ") AS " + column.name());
        }
        execute("CREATE OR REPLACE TABLE raw (" + texts + ")");
        try (DuckDBAppender rows = duck.unwrap(DuckDBConnection.class).createAppender("main", "raw")) {
            for (int row = 0; row < columns.getFirst().size(); row++) {
                rows.beginRow();
                for (List<Object> column : columns) {
                    rows.append(column.get(row) == null ? null : text(column.get(row)));
                }
                rows.endRow();
            }
        }
        execute("CREATE OR REPLACE TABLE " + name + " AS SELECT " + casts + " FROM raw");
    }

    static String text(Object value) {
        return switch (value) {
            case BigDecimal decimal -> decimal.toPlainString();
            case LocalDateTime time -> time.format(java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME);
            case OffsetDateTime time -> text(time.toLocalDateTime()) + "+00";
            case byte[] bytes -> HexFormat.of().withPrefix("\\x").formatHex(bytes);
            default -> value.toString();
        };
    }

    public Answer duckDb(String sql) {
        try (Statement statement = duck.createStatement();
                ResultSet result = statement.executeQuery(
                        "SELECT typeof(COLUMNS(*)), CAST(COLUMNS(*) AS VARCHAR) FROM (" + sql + "\n)")) {
            int width = result.getMetaData().getColumnCount() / 2;
            List<String> types = new ArrayList<>();
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= width; i++) {
                    if (rows.isEmpty()) {
                        types.add(result.getString(i).replace("\"", ""));
                    }
                    row.add(result.getString(width + i));
                }
                rows.add(row);
            }
            return new Answer(rows.isEmpty() ? describe(sql) : types, rows, null);
        } catch (SQLException refused) {
            return Answer.failed(refused.getMessage().replaceFirst("(?s)^.*pending query result\\s*Error: ", ""));
        }
    }

    private List<String> describe(String sql) throws SQLException {
        List<String> types = new ArrayList<>();
        try (Statement statement = duck.createStatement();
                ResultSet columns = statement.executeQuery("DESCRIBE SELECT * FROM (" + sql + "\n)")) {
            while (columns.next()) {
                types.add(columns.getString("column_type").replace("\"", ""));
            }
        }
        return types;
    }

    Answer unoptimised(String sql) throws SQLException {
        execute("PRAGMA disable_optimizer");
        Answer answer = duckDb(sql);
        execute("PRAGMA enable_optimizer");
        return answer;
    }

    public static Answer bitloom(Database database, String sql) {
        return answer(() -> database.query(sql));
    }

    /** The answer with only some of the optimiser's rules. */
    public static Answer bitloom(Database database, String sql, RuleSet rules) {
        return answer(() -> ((Engine) database).prepare(sql, rules).run());
    }

    private static Answer answer(Supplier<Result> query) {
        try (Result result = query.get()) {
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int i = 0; i < result.schema().size(); i++) {
                    row.add(result.getString(i));
                }
                rows.add(row);
            }
            List<String> types = result.schema().columns().stream()
                    .map(column -> column.type().toString().replace("\"", ""))
                    .toList();
            return new Answer(types, rows, null);
        } catch (BitloomException refused) {
            return Answer.failed(refused.kind() + ": " + refused.getMessage());
        }
    }

    /**
     * How two answers differ, or null if they agree. Two errors agree if both are about a value or both about the statement.
     *
     * @param tolerance the relative difference allowed between floating-point values
     */
    public static String difference(Answer expected, Answer actual, boolean ordered, double tolerance) {
        if (expected.error != null || actual.error != null) {
            return (expected.failedOnValue() && actual.failedOnValue())
                            || (expected.wasRefused() && actual.wasRefused())
                    ? null
                    : "DuckDB: " + Objects.toString(expected.error, "no error") + "; Bitloom: "
                            + Objects.toString(actual.error, "no error");
        }
        if (expected.rows.size() != actual.rows.size()) {
            return expected.rows.size() + " rows expected, but there are " + actual.rows.size();
        }
        if (!expected.types.equals(actual.types)) {
            return "types " + expected.types + " expected, but they are " + actual.types;
        }
        List<List<String>> wanted = comparable(expected, ordered);
        List<List<String>> given = comparable(actual, ordered);
        for (int row = 0; row < wanted.size(); row++) {
            for (int i = 0; i < expected.types.size(); i++) {
                if (!same(wanted.get(row).get(i), given.get(row).get(i), expected.types.get(i), tolerance)) {
                    return "row " + row + ", column " + i + ": "
                            + wanted.get(row).get(i) + " expected, but it is "
                            + given.get(row).get(i);
                }
            }
        }
        return null;
    }

    /** For a query that chooses among equal floats, as a grouping or a minimum does: either zero may stand for both. */
    static Answer withoutNegativeZeros(Answer answer) {
        List<List<String>> rows =
                answer.rows.stream().<List<String>>map(ArrayList::new).toList();
        for (int i = 0; i < answer.types.size(); i++) {
            for (int row = 0; isFloat(answer.types.get(i)) && row < rows.size(); row++) {
                if ("-0.0".equals(rows.get(row).get(i))) {
                    rows.get(row).set(i, "0.0");
                }
            }
        }
        return new Answer(answer.types, rows, answer.error);
    }

    private static boolean isFloat(String type) {
        return type.equals("DOUBLE") || type.equals("FLOAT");
    }

    private static List<List<String>> comparable(Answer answer, boolean ordered) {
        // Processors differ in the sign that they give a NaN.
        for (List<String> row : answer.rows) {
            row.replaceAll(cell -> "-nan".equals(cell) ? "nan" : cell);
        }
        Comparator<String> cells = Comparator.nullsFirst(Comparator.naturalOrder());
        return ordered
                ? answer.rows
                : answer.rows.stream()
                        .map(row -> row.toArray(new String[0]))
                        .sorted((a, b) -> Arrays.compare(a, b, cells))
                        .map(Arrays::asList)
                        .toList();
    }

    private static boolean same(String expected, String actual, String type, double tolerance) {
        if (Objects.equals(expected, actual)) {
            return true;
        }
        if (expected == null || actual == null || !isFloat(type) || (expected + actual).contains("n")) {
            return false;
        }
        if (Double.parseDouble(expected) == 0 && Double.parseDouble(actual) == 0) {
            return false;
        }
        if (type.equals("FLOAT") && Float.parseFloat(expected) == Float.parseFloat(actual)) {
            return true;
        }
        double wanted = Double.parseDouble(expected);
        return Math.abs(wanted - Double.parseDouble(actual)) <= tolerance * Math.max(1, Math.abs(wanted));
    }

    @Override
    public void close() throws SQLException {
        duck.close();
    }
}
