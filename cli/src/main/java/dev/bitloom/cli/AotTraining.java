package dev.bitloom.cli;

import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.text.TextTable;
import java.io.File;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** Runs typical commands while the JVM records an ahead-of-time cache, which the launcher gives to later runs. */
final class AotTraining {
    private static final List<String> QUERIES = List.of(
            "SELECT count(*), sum(distance), min(delay), max(date), avg(delay) FROM f WHERE delay BETWEEN 0 AND 30",
            "SELECT origin, count(*) AS n, avg(delay) FROM f WHERE delay > 60 GROUP BY origin ORDER BY n DESC LIMIT 5",
            "SELECT origin, destination, count(DISTINCT delay) FROM f WHERE origin IN ('SFO', 'LAX') OR delay < distance GROUP BY ALL HAVING count(*) > 1 ORDER BY ALL",
            "SELECT extract(hour FROM date) AS h, sum(CASE WHEN delay > 15 THEN 1 ELSE 0 END), round(avg(delay / 2), 1) FROM f WHERE date >= TIMESTAMP '2001-03-05 00:00:00' GROUP BY h",
            "SELECT sum(distance * (1 - 0.05) * delay) FROM f WHERE date < DATE '2001-03-05' AND origin = 'ORD' AND delay > 0.5",
            "SELECT *, CAST(date AS DATE) FROM f WHERE origin LIKE '%A%' AND delay IS NOT NULL ORDER BY delay DESC, origin LIMIT 20",
            "SELECT a.origin, max(b.n), rank() OVER (ORDER BY max(b.n)) FROM f a JOIN (SELECT origin, count(*) AS n FROM f GROUP BY origin) b ON a.destination = b.origin GROUP BY a.origin");

    private AotTraining() {}

    /** Takes the flights sample, and returns the exit status of the worst command. */
    static int run(Path sample) {
        StandardStreams streams = new StandardStreams(
                InputStream.nullInputStream(),
                Writer.nullWriter(),
                new OutputStreamWriter(System.err, StandardCharsets.UTF_8),
                TextTable.UNLIMITED,
                false);
        String loom = temporary("loom");
        int status = Main.run(streams, "import", sample.toString(), loom);
        for (int i = 0; i < 2 * QUERIES.size(); i++) {
            String format = OutputFormat.values()[i % OutputFormat.values().length]
                    .name()
                    .toLowerCase(Locale.ROOT);
            String table = "f=" + (i < QUERIES.size() ? loom : sample);
            status |= Main.run(
                    streams,
                    "query",
                    "--format",
                    format,
                    "--threads",
                    "2",
                    "--table",
                    table,
                    QUERIES.get(i % QUERIES.size()));
        }
        // Writing Parquet is left out: its classes for Arrow's schema would slow every start.
        String csv = temporary("csv");
        return status
                | Main.run(streams, "inspect", loom)
                | Main.run(streams, "export", loom, csv)
                | Main.run(streams, "shell", "--table", "f=" + sample)
                | Main.run(streams, "query", "--timeout=1m", "SELECT max(origin) FROM " + SqlScript.literal(csv));
    }

    private static String temporary(String extension) {
        File file = new File(System.getProperty("java.io.tmpdir"), "bitloom-" + UUID.randomUUID() + "." + extension);
        file.deleteOnExit();
        return file.toString();
    }
}
