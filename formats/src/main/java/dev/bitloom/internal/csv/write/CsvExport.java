package dev.bitloom.internal.csv.write;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.csv.CsvOptions.Compression;
import dev.bitloom.file.Progress;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.csv.sniff.DialectFinder;
import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.internal.thread.WorkerPool;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes rows as delimited text. The source is left open. */
public final class CsvExport {
    // Rows are read, formatted and written in rounds of this many bytes for each thread, a piece to a task.
    private static final long ROUND_BYTES =
            Math.min(2 << 20, Runtime.getRuntime().maxMemory() >> 10);
    private static final int PIECE_ROWS = 2048;

    private interface Output {
        void write(byte[] lines, int length) throws IOException;
    }

    private final BatchSource rows;
    private final CsvOptions options;
    private final ExportNotes.Counts counts;
    private final Consumer<Batch> watcher;
    private final Queue<CsvLines> formatters = new ConcurrentLinkedQueue<>();
    private final Queue<Bytes> buffers = new ConcurrentLinkedQueue<>();
    private final List<Batch> unformatted = new ArrayList<>();
    // The source's last batch, and how many of its rows have become pieces.
    private @Nullable Batch batch;
    private int taken;
    private long count;
    private boolean drained;

    private CsvExport(BatchSource rows, CsvOptions options, ExportNotes.Counts counts, Consumer<Batch> watcher) {
        this.rows = rows;
        this.options = options;
        this.counts = counts;
        this.watcher = watcher;
    }

    /** Whatever a later reader of the file should know is sent to the notices of the CSV options. */
    public static long write(BatchSource rows, long expectedRows, Path file, CsvOptions csv, WriteOptions options) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        CsvOptions chosen = csv.withDelimiter(csv.delimiter().orElse(DialectFinder.usualDelimiter(file)));
        Compression compression = csv.compression()
                .orElse(
                        name.endsWith(".gz")
                                ? Compression.GZIP
                                : name.matches("(?s).*\\.zstd?") ? Compression.ZSTD : Compression.NONE);
        ExportNotes notes = new ExportNotes(file, rows.schema(), chosen);
        CsvExport export = new CsvExport(rows, chosen, notes.counts, notes::add);
        AtomicFile.write(file, options.overwrite(), out -> {
            try (OutputStream packed = TextFile.packing(out, compression)) {
                export.run(
                        (lines, length) -> packed.write(lines, 0, length),
                        options.threads(),
                        (done, _) -> options.progress().update(done, expectedRows));
            }
        });
        notes.announce();
        return export.count;
    }

    /** Neither flushes nor closes the writer. Nothing is written if the first batch fails. */
    public static long write(BatchSource rows, Writer out, CsvOptions options, Progress progress) {
        CsvExport export = new CsvExport(rows, options, new ExportNotes.Counts(), _ -> {});
        export.run((lines, length) -> out.write(new String(lines, 0, length, StandardCharsets.UTF_8)), 1, progress);
        return export.count;
    }

    private void run(Output out, int threads, Progress progress) {
        long roundBytes = threads == 1 ? 1 : ROUND_BYTES * Math.min(threads, 16);
        read(roundBytes, progress);
        Bytes[] unwritten = {new Bytes()};
        if (options.header().orElse(true)) {
            new CsvLines(rows.schema(), options, counts).appendHeader(rows.schema(), unwritten[0]);
        }
        while (!unformatted.isEmpty()) {
            List<Batch> pieces = List.copyOf(unformatted);
            Bytes[] earlier = unwritten;
            Bytes[] lines = new Bytes[pieces.size()];
            Runnable meanwhile = () -> {
                write(earlier, out);
                read(roundBytes, progress);
            };
            WorkerPool.forEach(threads, lines.length, meanwhile, i -> lines[i] = format(pieces.get(i)));
            unwritten = lines;
        }
        write(unwritten, out);
    }

    private void read(long bytes, Progress progress) {
        unformatted.clear();
        for (long held = 0; held < bytes && !drained; ) {
            if (batch == null || taken == batch.rows()) {
                pull(progress);
                continue;
            }
            // Rows may share one long value, which their copies and their lines do not.
            int size = Batch.rowsWithin(
                    ROUND_BYTES, batch.columns(), null, taken, Math.min(PIECE_ROWS, batch.rows() - taken));
            unformatted.add(batch.copy(taken, size));
            held += unformatted.getLast().sizeInBytes() + 1;
            taken += size;
        }
    }

    private void pull(Progress progress) {
        batch = rows.next();
        taken = 0;
        drained = batch == null;
        if (batch != null) {
            watcher.accept(batch);
            count += batch.rows();
            progress.update(count, -1);
        }
    }

    private Bytes format(Batch piece) {
        CsvLines formatter =
                Objects.requireNonNullElseGet(formatters.poll(), () -> new CsvLines(rows.schema(), options, counts));
        Bytes lines = Objects.requireNonNullElseGet(buffers.poll(), Bytes::new);
        formatter.append(piece, lines);
        formatters.add(formatter);
        return lines;
    }

    private void write(Bytes[] pieces, Output out) {
        try {
            for (Bytes lines : pieces) {
                out.write(lines.data, lines.used);
                lines.clear();
                if (lines.sizeInBytes() <= ROUND_BYTES) {
                    buffers.add(lines);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
