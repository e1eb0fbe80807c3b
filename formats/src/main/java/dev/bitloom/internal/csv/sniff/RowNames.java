package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.csv.sniff.TableStart.FirstRow;
import dev.bitloom.internal.csv.sniff.TextSample.SampleRow;
import java.util.List;
import java.util.stream.Stream;

/** Finds a header such as R's {@code write.table} writes, which has no field for the row names that start each row. */
final class RowNames {
    /** The advice for a file whose shape allows this reading but does not prove it. */
    static final String HINT =
            "If the first field holds row names, which R's header leaves out, set --header --skip 0.";

    private RowNames() {}

    /** The position of the row that has the shape of such a header, or -1. */
    static int candidate(List<SampleRow> rows) {
        int width = rows.isEmpty() ? 0 : rows.getLast().fields().size();
        int at = rows.size() - 1;
        while (at >= 0 && rows.get(at).fields().size() == width) {
            at--;
        }
        if (at < 0) {
            return -1;
        }
        SampleRow header = rows.get(at);
        List<SampleRow> data = rows.subList(at + 1, rows.size());
        long names = data.stream()
                .map(row -> row.fields().getFirst())
                .filter(name -> !name.isEmpty())
                .distinct()
                .count();
        // Rows that merely end in a delimiter have one field more as well.
        boolean fits = header.fields().size() == width - 1
                && header.filled() == width - 1
                && data.getFirst().line() == header.lastLine() + 1
                && names == data.size()
                && data.stream().anyMatch(row -> !row.fields().getLast().isEmpty())
                && rows.subList(0, at).stream().allMatch(row -> row.fields().size() < width - 1);
        return fits ? at : -1;
    }

    /**
     * Whether the first of some rows, a {@link #candidate}, is taken as such a header. It might also be a title, or the
     * rows might hold the delimiter without quotes; R's quotes around every name rule out the second, and so do tabs.
     */
    static boolean isHeader(List<SampleRow> rows, char delimiter, CsvOptions options) {
        if (options.header().isPresent()
                && (!options.header().get() || options.skippedLines().isPresent())) {
            return options.header().get();
        }
        SampleRow header = rows.getFirst();
        SampleRow next = rows.get(1);
        FirstRow below = TableStart.judge(rows.subList(1, rows.size()));
        if (below == FirstRow.NAMES
                || (below == FirstRow.MIXED
                        && !ColumnProfile.isTyped(next.fields().getFirst()))) {
            return false;
        }
        boolean several = header.fields().size() > 1;
        return header.enclosed() && next.enclosed()
                ? next.hasValues() || (several && !header.hasValues())
                : delimiter == '\t' && several && next.hasValues();
    }

    /** The header with an empty name for the row names, as R's {@code write.csv} has it. */
    static SampleRow completed(SampleRow header) {
        return header.asHeader(
                Stream.concat(Stream.of(""), header.fields().stream()).toList(), header.lastLine());
    }
}
