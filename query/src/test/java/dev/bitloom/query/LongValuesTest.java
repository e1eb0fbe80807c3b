package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.query.fuzz.Oracle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** No step makes a whole block of long values, which here would take more than the heap. */
@Timeout(240)
class LongValuesTest {
    private static final List<String> TABLES = List.of(
            "CREATE TABLE t AS SELECT range i, range % 2 b, 'u' || range * 7 u FROM range(1100)",
            "CREATE TABLE w AS SELECT range k, repeat('x', 80000) || range s FROM range(12)",
            "CREATE TABLE m AS SELECT range k, 'name ' || range n FROM range(1000)");

    private static final List<String> QUERIES = """
            SELECT sum(length(CASE WHEN i % 5 > 0 THEN s ELSE u END)) FROM t JOIN w ON b = k
            SELECT count(*), sum(i) FROM t JOIN w ON b = k AND length(s || i) % 2 = k
            SELECT count(*), sum(i) FROM t JOIN m ON length(repeat('ab', 40000 + i)) % 1000 = k
            SELECT count(*), sum(i) FROM t JOIN w ON length(repeat('ab', 40000 + i)) % 100 < k
            SELECT sum(length(repeat(n, 10000))) FROM t JOIN m ON i = k
            SELECT sum(x) FROM (SELECT unnest([length(repeat('ab', 40000 + i))]) x FROM t)
            SELECT sum(x) FROM (SELECT sum(length(repeat('ab', 40000 + i))) OVER (ORDER BY i) x FROM t)
            SELECT sum(i) FROM (SELECT i, rank() OVER (PARTITION BY b ORDER BY length(repeat('ab', 40000 + i))) r FROM t) WHERE r < 3
            SELECT sum(length(p)) FROM (SELECT lag(u, 1, repeat('x', 90000)) OVER (PARTITION BY i % 1050 ORDER BY i) p FROM t)
            SELECT sum(length(p)) FROM (SELECT first_value(repeat('x', CASE WHEN i = 0 THEN 90000 END)) OVER (ORDER BY i) p FROM t)
            """.lines().toList();

    /** Prints the answer to each query. */
    static final class Child {
        public static void main(String[] arguments) {
            try (Database db = Oracle.database(Settings.defaults().withThreads(2))) {
                TABLES.forEach(db::execute);
                for (String sql : QUERIES) {
                    System.out.println(text(Oracle.bitloom(db, sql)));
                }
            }
        }
    }

    private static String text(Oracle.Answer answer) {
        return answer.error() == null ? answer.rows().toString() : answer.error();
    }

    @Test
    void answersInASmallHeap(@TempDir Path folder) throws Exception {
        List<String> expected = new ArrayList<>();
        try (Oracle oracle = new Oracle()) {
            for (String table : TABLES) {
                oracle.execute(table);
            }
            QUERIES.forEach(sql -> expected.add(text(oracle.duckDb(sql))));
        }
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        List<String> lines = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
        assertEquals(0, child.waitFor(), Files.readString(folder.resolve("errors")));
        assertEquals(expected, lines);
    }
}
