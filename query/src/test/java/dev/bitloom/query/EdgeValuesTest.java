package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.query.fuzz.Oracle;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Functions and casts at the ends of their ranges, against DuckDB. */
class EdgeValuesTest {
    private static Oracle oracle;
    private static Database db;

    @BeforeAll
    static void open() throws SQLException {
        oracle = new Oracle();
        db = Oracle.database(Settings.defaults());
    }

    @AfterAll
    static void close() throws SQLException {
        db.close();
        oracle.close();
    }

    /** Tries each expression with each value in the place of its {@code @}. Semicolons separate both. */
    private static void assertAgrees(String expressions, String values) {
        List<String> differences = new ArrayList<>();
        for (String expression : expressions.split(";\\s*")) {
            for (String value : values.split(";\\s*")) {
                String sql = "SELECT " + expression.replace("@", value);
                String difference = Oracle.difference(oracle.duckDb(sql), Oracle.bitloom(db, sql), true, 0);
                if (difference != null) {
                    differences.add(sql + ": " + difference);
                }
            }
        }
        assertEquals("", String.join("\n", differences));
    }

    @Test
    void roundsAtTheLimitsOfAType() {
        assertAgrees(
                "round(@, -1); round(@, -2); round(@, -4); round(@, -18); round(@, -39); round(@); trunc(@, -1); ceil(@)",
                "95::DECIMAL(2,0); -99.5::DECIMAL(3,1); 9999::DECIMAL(4,0); 999999999999999999::DECIMAL(18,0);"
                        + " 0.99::DECIMAL(2,2); 127::TINYINT; '" + "9".repeat(38) + "'::DECIMAL(38,0)");
        assertAgrees(
                "round(@, -1); trunc(@, -1); round(@, -308); round(@, -400); round(@, 400); trunc(@, 2)",
                "'inf'::DOUBLE; '-inf'::FLOAT; 'nan'::DOUBLE; 1.7976931348623157e308; 5e-324");
    }

    @Test
    void computesWithAHugeintOf39DigitsIfTheDecimalResultFits() {
        String huge = "100000000000000000000000000000000000001::HUGEINT";
        assertAgrees(
                "d * h FROM @; h + d FROM @; d - h FROM @; h % d FROM @; d % h FROM @"
                        .replace("@", "(VALUES (" + huge + ", @), (7, NULL)) v(h, d)"),
                "0.0; 0.1; NULL::DECIMAL(4,1); (-5)::DECIMAL(38,0); 5::DECIMAL(4,0)");
    }

    @Test
    void spreadsFractionsOfIntervals() {
        assertAgrees(
                "INTERVAL '0.3 @'; INTERVAL '-1.55 @'; INTERVAL '0.125 @'; INTERVAL '0.999999 @'; INTERVAL '0.0000005 @';"
                        + " INTERVAL '0.99999999999999 @'",
                "millennium; century; decade; year; quarter; month; week; day; hour; minute; second; ms; us");
    }

    @Test
    void formatsNanosecondsWithoutRounding() {
        assertAgrees(
                "strftime(@::TIMESTAMP_NS, '%Y-%m-%d %H:%M:%S.%f %g %n'); strftime(@::TIMESTAMP_NS, '%Y');"
                        + " strftime(@::TIMESTAMP_NS, '%H:%M'); dayname(@::TIMESTAMP_NS); strftime(@::TIMESTAMP, '%n')",
                "'2020-12-31 23:59:59.999999999'; '1969-12-31 23:59:59.999999999'; '1960-12-31 23:59:59.9999994'");
    }

    @Test
    void takesOnlyTimesAndDatesAsSuch() {
        assertAgrees(
                "try_cast('@' AS TIME); try_cast('@' AS DATE); try_cast('@' AS TIMESTAMP); try_cast('@' AS TIMESTAMPTZ);"
                        + " '@'::TIME",
                """
                10-30-15; 2020-13-01; 2020-02-30 10:00:00; 10:30 pm; 10:30-15; 10:3x; 10:; 10:30:; 24:00:01; 1-1-1; epoch;
                2020-01-01 24:00:00; 0000-01-01 (BC); -0001-01-01 (BC); 300000-01-01 10:00:00; 999999999-12-31 24:00:00;
                2020-01-01 10:00:00 EST; 2020-01-01 10:00:00 europe/paris; 2021-10-31 02:30:00 Europe/Paris""");
    }

    @Test
    void convertsBetweenBytesAndUuidsOrText() {
        assertAgrees(
                "@::UUID::BLOB; @::UUID::BLOB::UUID",
                "'00112233-4455-6677-8899-aabbccddeeff'; 'ffffffffffffffff0000000000000001'; NULL");
        assertAgrees(
                "@::BLOB::UUID; try_cast(@::BLOB AS UUID); decode(@::BLOB); encode(@)",
                "''; 'sixteen letters!'; '\\xC3\\xA9'; '\\xFF'; '\\xED\\xA0\\x80'; '\\xC0\\x80'; NULL");
    }

    @Test
    void extractsWithOptionsAndNulls() {
        assertAgrees("regexp_extract(@)", """
                'ABC', 'b', 'i'; 'ABC', '(b)', 1, ' i'; 'abc', 'x', 'k'; 'abc', '(b)', 2, 'k'; 'abc', '(b)|(x)', 2, 'k';
                'abc', 'b', NULL; 'abc', 'b', NULL::INT, 'k'; 'abc', 'b', NULL::VARCHAR; 'abc', 'b', 0, NULL; 'abc', NULL;
                NULL, 'b', NULL; NULL, 'b', -1; 'abc', 'x', 10; 'abc', 'b', ''; 'a.c', '.', 'l'; 'abc', 'b', 'g'""");
    }

    @Test
    void computesWithDatesBeyondAllTimestamps() {
        String dates = "DATE '5877641-06-25'; DATE '5877640-06-25 (BC)'; DATE '300000-01-01'; DATE '0044-03-15 (BC)'";
        assertAgrees(
                "strftime(@, '%Y-%m-%d %y %j %a %H %p'); dayname(@); monthname(@); hour(@); epoch_ms(@); epoch_us(@);"
                        + " time_bucket(INTERVAL 1 MONTH, @); date_diff('day', @, '2000-01-01')",
                dates);
        for (String unit : "millennium century decade year quarter month week day hour second microsecond".split(" ")) {
            assertAgrees("date_diff('" + unit + "', DATE '2000-02-03', @)", dates);
        }
    }
}
