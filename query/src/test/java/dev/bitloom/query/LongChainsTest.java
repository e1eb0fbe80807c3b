package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.query.fuzz.Oracle;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements in which each link reads the one before twice. Work that doubled at each link would never end. */
class LongChainsTest {
    private static final int LINKS = 60;

    private static List<List<String>> rows(CharSequence sql) {
        try (Database db = Oracle.database(Settings.defaults().withTimeout(Duration.ofMinutes(2)))) {
            db.execute("CREATE TABLE s AS SELECT range AS i, range % 10 AS g FROM range(1000)");
            Oracle.Answer answer = Oracle.bitloom(db, sql.toString());
            assertEquals(null, answer.error());
            return answer.rows();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT i, g FROM @ WHERE g < 5 UNION ALL SELECT i + 1, g FROM @ WHERE g >= 5",
                "SELECT a.i + (b.g >= 5)::INT AS i, b.g FROM @ a JOIN @ b ON a.i = b.i AND a.g = b.g",
                "SELECT i + (g >= 5)::INT AS i, g FROM @ WHERE g IN (SELECT g FROM @)"
            })
    void runsAChainOfWithQueries(String link) {
        StringBuilder sql = new StringBuilder("WITH c0 AS (FROM s)");
        for (int i = 0; i < LINKS; i++) {
            sql.append(", c")
                    .append(i + 1)
                    .append(" AS (")
                    .append(link.replace("@", "c" + i))
                    .append(')');
        }
        assertEquals(
                List.of(List.of(Integer.toString(504_000 + 500 * LINKS))),
                rows(sql + " SELECT sum(i + g) FROM c" + LINKS));
    }

    @Test
    void runsAChainOfFullJoinsOnOneKey() {
        StringBuilder sql = new StringBuilder("SELECT count(*), sum(k) FROM (SELECT i AS k FROM s WHERE i < 2) t0");
        for (int i = 1; i < LINKS; i++) {
            sql.append(" FULL JOIN (SELECT i AS k FROM s WHERE i - %d IN (0, 1)) t%1$d USING (k)".formatted(i));
        }
        assertEquals(
                List.of(List.of(Integer.toString(LINKS + 1), Integer.toString(LINKS * (LINKS + 1) / 2))), rows(sql));
    }
}
