package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.fuzz.Oracle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries that need many times their memory give the answers that they give with plenty. */
class SpillTest {
    private static final int ROWS = 300_000;

    @TempDir
    Path folder;

    private static Database database(Settings settings) {
        Database db = Oracle.database(settings);
        db.register("t", LargeQueryTest.numbers(ROWS));
        return db;
    }

    private Settings cramped() {
        return Settings.defaults()
                .withThreads(2)
                .withMemoryLimit(2_000_000)
                .withSpillDirectory(folder.resolve("spill"));
    }

    private void assertNothingIsLeft() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("spill"))) {
            assertEquals(List.of(), files.toList());
        }
        // Where a file loses its name as it is opened, only its descriptor shows.
        Path descriptors = Path.of("/proc/self/fd");
        try (Stream<Path> open = Files.isDirectory(descriptors) ? Files.list(descriptors) : Stream.empty()) {
            assertEquals(List.of(), open.filter(this::isSpillFile).toList());
        }
    }

    private boolean isSpillFile(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith(folder);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id * 7919 % 200003 * 1000 AS k, count(*), max(id::VARCHAR), sum(id / 4) FROM t GROUP BY k ORDER BY k",
                "SELECT (id % 100003 - 50000) * 184000000000000 AS k, count(*) FROM t GROUP BY k ORDER BY k",
                "SELECT id % 70001 AS k, list(id), last(id::VARCHAR), mode(id % 3), approx_count_distinct(id) FROM t GROUP BY k ORDER BY k",
                "SELECT id % 1000 AS k, median(id), string_agg(id), len(list(id)), count(*) FROM t GROUP BY k ORDER BY k",
                "SELECT count(*), sum(id) FROM t WHERE id IN (SELECT id % 2 FROM t)",
                "SELECT count(*), sum(id) FROM t p WHERE NOT EXISTS (FROM t q WHERE (q.id % 3)::VARCHAR = p.id::VARCHAR)",
                "SELECT count(*), sum(q.id) FROM t p LEFT JOIN (SELECT CASE WHEN id % 1000 = 0 THEN id END AS k, id FROM t) q ON p.id = q.k",
                "SELECT count(*), sum(n), count(a), count(d) FROM (SELECT id % 9001 AS a, id % 9002 AS b, id % 9003 AS c, id % 9004 AS d, id % 9005 AS e, id % 9006 AS f, id % 9007 AS g, id % 9008 AS h, count(*) AS n, sum(id), max(id) FROM t GROUP BY GROUPING SETS (a, b, c, d, e, f, g, h))",
                "SELECT k, max(s) FROM (SELECT id % 70001 * 999 AS k, max(id::VARCHAR) AS s FROM t GROUP BY k UNION ALL SELECT id % 70002 * 999 AS k, min(id::VARCHAR) FROM t GROUP BY k UNION ALL SELECT id % 70003 * 999 AS k, 'a' FROM t GROUP BY k HAVING sum(id) > 9) GROUP BY k ORDER BY k",
                "SELECT count(DISTINCT repeat(id::VARCHAR, 20)), count(DISTINCT [id, NULL]) FROM t",
                "SELECT id, nullif(id % 3, 0) AS k, id::HUGEINT << 70, repeat('é', id % 90) FROM t ORDER BY k DESC",
                "SELECT id FROM t ORDER BY (id * 7919 % 1000)::VARCHAR LIMIT 5 OFFSET 200000",
                "SELECT count(*), count(p.id), sum(q.id), max(q.s) FROM t p FULL JOIN (SELECT id, repeat(id::VARCHAR, 9) AS s FROM t) q ON p.id = q.id * 3",
                "SELECT id FROM t ORDER BY id % 1000, -id LIMIT 4000",
                "SELECT id % 60013 AS k, count(DISTINCT id), sum(DISTINCT id % 7), count(DISTINCT id::VARCHAR), avg(DISTINCT id // 5), list(DISTINCT id % 3 ORDER BY id % 3), max(id) FROM t GROUP BY k ORDER BY k",
                "FROM (FROM (FROM (FROM (FROM (FROM (FROM t SELECT DISTINCT id * 7 AS a) SELECT DISTINCT a * 11 % 9999991 AS b) SELECT DISTINCT b * 13 % 9999991 AS c) SELECT DISTINCT c * 17 % 9999991 AS d) SELECT DISTINCT d * 19 % 9999991 AS e) SELECT DISTINCT e::VARCHAR AS f) SELECT count(*), max(f)",
                "SELECT id FROM t ORDER BY id % 5 DESC, CASE id % 4999 WHEN 0 THEN -id WHEN 1 THEN id ELSE id % 40 END, id * 7 % 300007",
                "SELECT count(*), sum(id) FROM t WHERE id::VARCHAR NOT IN (SELECT (id * 2)::VARCHAR FROM t)",
                "SELECT id, sum(id) OVER (PARTITION BY id % 1000 ORDER BY id DESC ROWS 3 PRECEDING) FROM t ORDER BY id"
            })
    void givesTheSameRows(String sql) throws IOException {
        try (Database small = database(cramped());
                Database large = database(Settings.defaults())) {
            assertEquals(large.query(sql).toList(), small.query(sql).toList());
            assertNothingIsLeft();
        }
    }

    @Test
    void removesItsFilesAfterAnErrorOrACancel() throws IOException {
        try (Database db = database(cramped())) {
            String failing = "SELECT (id + 2147183649)::INTEGER FROM t ORDER BY -id";
            assertEquals(
                    BitloomException.Kind.CONVERSION,
                    assertThrows(BitloomException.class, () -> db.execute(failing))
                            .kind());
            assertNothingIsLeft();
            Prepared sort = db.prepare("SELECT id FROM t ORDER BY -id");
            try (Result rows = sort.run()) {
                assertTrue(rows.next());
                sort.cancel();
                assertEquals(
                        BitloomException.Kind.CANCELLED,
                        assertThrows(BitloomException.class, rows::toList).kind());
            }
            assertNothingIsLeft();
        }
    }

    @Test
    void namesTheLimitOrTheFolderThatStopsIt() throws IOException {
        String sort = "SELECT id FROM t ORDER BY -id";
        try (Database db = database(cramped().withSpillLimit(100_000))) {
            String message =
                    assertThrows(BitloomException.class, () -> db.execute(sort)).getMessage();
            assertTrue(message.contains("spill limit of 100000 bytes"), message);
            assertNothingIsLeft();
        }
        Path file = Files.createFile(folder.resolve("file"));
        try (Database db = database(cramped().withSpillDirectory(file))) {
            BitloomException error = assertThrows(BitloomException.class, () -> db.execute(sort));
            assertEquals(BitloomException.Kind.IO, error.kind());
            assertTrue(error.getMessage().contains(file.toString()), error.getMessage());
        }
    }
}
