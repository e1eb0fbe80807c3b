package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertNull;

import dev.bitloom.query.fuzz.Oracle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Casts to and from floating point of numbers that lie at or next to a tie, against DuckDB. */
class RoundingTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            BIGINT; 63; 0
            UBIGINT; 64; 0
            HUGEINT; 126; 0
            DECIMAL(18,0); 59; 0
            DECIMAL(18,1); 59; 1
            DECIMAL(18,17); 59; 17
            DECIMAL(19,0); 63; 0
            DECIMAL(38,0); 126; 0
            DECIMAL(38,1); 126; 1
            DECIMAL(38,17); 126; 17
            DECIMAL(38,18); 126; 18
            DECIMAL(38,20); 126; 20
            DECIMAL(38,23); 53; 23
            DECIMAL(38,30); 126; 30
            DECIMAL(15,2); 49; 2
            """)
    void roundsAsDuckDbDoes(String type, int bits, int scale) throws SQLException {
        SplittableRandom random = new SplittableRandom(1);
        StringJoiner values = new StringJoiner("'), ('", "(VALUES ('", "')) v(s)");
        for (int i = 0; i < 2000; i++) {
            int length = random.nextInt(26, (i % 2 == 0 ? Math.min(bits, 64) : bits) + 1);
            int kept = length > 53 && random.nextBoolean() ? 53 : 24;
            BigInteger digits = BigInteger.valueOf(random.nextLong(1L << kept, 2L << kept) | 1)
                    .shiftLeft(length - kept - 1)
                    .add(BigInteger.valueOf(random.nextInt(-1, 2)));
            // A decimal is a tie only if its value is, and not its digits.
            BigInteger whole = digits.multiply(BigInteger.TEN.pow(scale));
            digits = whole.bitLength() <= bits && random.nextBoolean() ? whole : digits;
            boolean negative = !type.equals("UBIGINT") && random.nextBoolean();
            values.add(new BigDecimal(negative ? digits.negate() : digits, scale).toPlainString());
        }
        String table = "CREATE TABLE t AS SELECT s::" + type + " AS x FROM " + values;
        String sql = "SELECT x, x::DOUBLE, x::FLOAT FROM t";
        assertAgree(table, sql);
    }

    @Test
    void writesTheDigitsThatDuckDbDoes() throws SQLException {
        assertAgree(
                "CREATE TABLE t AS SELECT (range * 2654435761 % 16777216 >> range % 3 * 8) * pow(-2, range % 89 - 40) AS x FROM range(20000)"
                        + " UNION ALL SELECT (range // 30 || 'e' || range % 30 - 8)::DOUBLE FROM range(9000)",
                "SELECT x::FLOAT::VARCHAR, x::VARCHAR, (x / 7)::FLOAT::VARCHAR, (x * 1000000007)::VARCHAR FROM t");
    }

    private static void assertAgree(String table, String sql) throws SQLException {
        try (Oracle oracle = new Oracle();
                Database db = Oracle.database(Settings.defaults())) {
            oracle.execute(table);
            db.execute(table);
            Oracle.Answer expected = oracle.duckDb(sql);
            assertNull(expected.error());
            assertNull(Oracle.difference(expected, Oracle.bitloom(db, sql), true, 0));
        }
    }
}
