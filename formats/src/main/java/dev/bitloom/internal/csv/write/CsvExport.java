package dev.bitloom.internal.csv.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.csv.CsvOptions.Compression;
import dev.bitloom.file.Progress;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.csv.sniff.DialectFinder;
import dev.bitloom.internal.csv.token.TextFile;
import dev.bitloom.internal.disk.AtomicFile;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Writes rows as delimited text. The source is left open. */
public final class CsvExport {
    private CsvExport() {}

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
        AtomicLong count = new AtomicLong();
        AtomicFile.write(file, options.overwrite(), out -> {
            try (Writer text = new BufferedWriter(
                    new OutputStreamWriter(TextFile.packing(out, compression), StandardCharsets.UTF_8))) {
                count.set(write(
                        rows,
                        text,
                        chosen,
                        notes,
                        (done, unknown) -> options.progress().update(done, expectedRows)));
            }
        });
        notes.announce();
        return count.get();
    }

    /** Neither flushes nor closes the writer. Nothing is written if the first batch fails. */
    public static long write(BatchSource rows, Writer out, CsvOptions options, Progress progress) {
        return write(rows, out, options, null, progress);
    }

    private static long write(
            BatchSource rows, Writer out, CsvOptions options, @Nullable ExportNotes notes, Progress progress) {
        String nullText = options.nullText().filter(text -> !text.isEmpty()).orElse(null);
        boolean[] nulls = new boolean[rows.schema().size()];
        CsvWriter csv = CsvWriter.builder()
                .fieldSeparator(options.delimiter().orElse(','))
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new Quoting(nullText, nulls))
                .bufferSize(0)
                .build(out);
        Batch batch = rows.next();
        Schema schema = rows.schema();
        @Nullable String[] fields = new String[schema.size()];
        if (options.header().orElse(true)) {
            for (int i = 0; i < fields.length; i++) {
                fields[i] = guarded(schema.column(i).name(), options, notes);
            }
            csv.writeRecord(fields);
        }
        long count = 0;
        for (; batch != null; batch = rows.next()) {
            for (int row = 0; row < batch.rows(); row++) {
                for (int i = 0; i < fields.length; i++) {
                    DataType type = schema.column(i).type();
                    String text = batch.column(i).isNull(row) ? null : SqlValues.format(type, batch.column(i), row);
                    boolean free = type.kind() == DataType.Kind.STRING || type.kind() == DataType.Kind.BINARY;
                    fields[i] = text == null ? nullText : free ? guarded(text, options, notes) : text;
                    nulls[i] = text == null;
                    if (notes != null && text != null && text.equals(nullText)) {
                        notes.valueLikeNull();
                    }
                }
                if (notes != null) {
                    notes.add(fields);
                }
                csv.writeRecord(fields);
            }
            count += batch.rows();
            progress.update(count, -1);
        }
        return count;
    }

    private static String guarded(String text, CsvOptions options, @Nullable ExportNotes notes) {
        String start = text.stripLeading();
        boolean formula = !options.rawText()
                && start.length() > 1
                && "=+-@".indexOf(start.charAt(0)) >= 0
                && !start.matches("-[0-9]+(\\.[0-9]+)?");
        if (formula && notes != null) {
            notes.guardedFormula();
        }
        return formula ? "'" + text : text;
    }

    /**
     * Quotes keep spaces from being trimmed, text from being taken for null, and a spreadsheet that expects another
     * delimiter from splitting a field.
     */
    private static final class Quoting implements QuoteStrategy {
        private final @Nullable String nullText;
        private final boolean[] nulls;

        Quoting(@Nullable String nullText, boolean[] nulls) {
            this.nullText = nullText;
            this.nulls = nulls;
        }

        @Override
        public boolean quoteEmpty(int line, int field) {
            return true;
        }

        @Override
        public boolean quoteValue(int line, int field, String value) {
            return (value.equals(nullText) && !nulls[field])
                    || value.strip().length() < value.length()
                    || value.indexOf(';') >= 0
                    || value.indexOf('\t') >= 0;
        }
    }
}
