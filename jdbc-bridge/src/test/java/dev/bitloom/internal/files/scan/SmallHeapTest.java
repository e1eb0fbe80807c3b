package dev.bitloom.internal.files.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.Bitloom;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.query.Database;
import dev.bitloom.query.fuzz.Oracle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Files are queried and imported in a heap that is much smaller than they are, and by many threads at once. */
@Timeout(240)
class SmallHeapTest {
    private static final int THREADS = 40;

    @TempDir
    Path folder;

    /** Prints the distinct answers that the threads get, and then what each file of long texts holds. */
    static final class Child {
        public static void main(String[] arguments) throws Exception {
            Path folder = Path.of(arguments[0]);
            try (Database db = Bitloom.open()) {
                db.attach("numbers", folder.resolve("numbers.parquet"));
                System.out.println(answers(db, Thread.ofPlatform().factory()));
                System.out.println(answers(db, Thread.ofVirtual().factory()));
                for (String name : List.of("long.parquet", "long.csv")) {
                    Path loom = folder.resolve(name + ".loom");
                    Bitloom.importFile(folder.resolve(name), loom, WriteOptions.defaults());
                    for (Path file : List.of(folder.resolve(name), loom)) {
                        System.out.println(
                                db.query("SELECT count(*), sum(length(s)) FROM '" + file + "' WHERE s LIKE '%a%'")
                                        .toList());
                    }
                }
                // The rows share a few values, which written out take more than the heap.
                db.execute("CREATE TABLE w AS SELECT range k, repeat('x', 150000) || range s FROM range(12)");
                db.execute("COPY (SELECT i, s FROM range(2100) r(i) JOIN w ON i % 2 = k) TO '"
                        + folder.resolve("repeated.csv.zst") + "'");
            }
        }

        private static Set<Object> answers(Database db, ThreadFactory threads) throws Exception {
            Callable<Object> query = () -> db.query(
                            "SELECT count(*), sum(n) FROM (SELECT k, s, count(*) AS n FROM numbers GROUP BY ALL)")
                    .toList();
            Set<Object> answers = new HashSet<>();
            try (ExecutorService pool = Executors.newThreadPerTaskExecutor(threads)) {
                for (Future<Object> answer : pool.invokeAll(Collections.nCopies(THREADS, query))) {
                    answers.add(answer.get());
                }
            }
            return answers;
        }
    }

    @Test
    void answersEveryThreadAndReadsLongTexts() throws Exception {
        try (Oracle duck = new Oracle()) {
            duck.execute("COPY (SELECT i % 20011 * 1000003 AS k, 's' || i % 3 AS s FROM range(300000) r(i)) TO '"
                    + folder.resolve("numbers.parquet") + "'");
            for (String name : List.of("long.parquet", "long.csv")) {
                duck.execute("COPY (SELECT i, repeat(md5(i::VARCHAR) || 'a', 600) AS s FROM range(5000) r(i)) TO '"
                        + folder.resolve(name) + "'");
            }
        }
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        folder.toString())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        List<String> lines = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
        assertEquals(0, child.waitFor(), Files.readString(folder.resolve("errors")));
        String groups = "[[[60033, 300000]]]";
        String texts = "[[5000, 99000000]]";
        assertEquals(List.of(groups, groups, texts, texts, texts, texts), lines);
        try (Oracle duck = new Oracle()) {
            String rows = "SELECT count(*), sum(i) FROM read_csv('" + folder.resolve("repeated.csv.zst")
                    + "', auto_detect = false, header = true, columns = {i: 'BIGINT', s: 'VARCHAR'})"
                    + " WHERE strlen(s) = 150001 AND ends_with(s, (i % 2)::VARCHAR)";
            assertEquals("[[2100, 2203950]]", duck.duckDb(rows).rows().toString());
        }
    }
}
