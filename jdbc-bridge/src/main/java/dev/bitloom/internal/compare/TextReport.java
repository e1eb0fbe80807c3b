package dev.bitloom.internal.compare;

import dev.bitloom.internal.client.Version;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.internal.text.TextTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A report for a terminal. */
public final class TextReport {
    private TextReport() {}

    public static String of(Report report) {
        StringBuilder text = new StringBuilder();
        Consumer<String> lines = line -> text.append(line).append('\n');
        lines.accept(Printable.escape("Bitloom " + Version.TEXT + " against " + report.peer()));
        lines.accept(method(report));
        for (Grid grid : List.of(queries(report), tables(report))) {
            if (!grid.rows().isEmpty()) {
                lines.accept("");
                TextTable table = new TextTable(lines, TextTable.UNLIMITED);
                for (int i = 0; i < grid.titles().size(); i++) {
                    table = i < grid.textColumns()
                            ? table.text(grid.titles().get(i))
                            : table.numbers(grid.titles().get(i));
                }
                for (List<String> row : grid.rows()) {
                    table.row(row.toArray(String[]::new));
                }
                table.finish();
            }
        }
        lines.accept("");
        if (!report.measured().isEmpty()) {
            lines.accept(summary(report, "Geometric mean of the ratios", each -> ratio(each.geometricMean())));
            lines.accept(summary(report, "Ratio of the total times", each -> ratio(each.totalRatio())));
            lines.accept(summary(report, "Losses", TextReport::losses));
        }
        for (Report.Failed failed : report.failed()) {
            lines.accept("FAILED " + failed.query().name());
            failed.problem().lines().forEach(line -> lines.accept("  " + Printable.escape(line)));
        }
        lines.accept(verdict(report));
        return text.toString();
    }

    /** A table of a report, whose first few columns are text and the rest figures. */
    record Grid(int textColumns, List<String> titles, List<List<String>> rows) {
        /** Leaves out the figures that are known for no row, as the sizes of a peer that was given. */
        Grid known() {
            int[] kept = IntStream.range(0, titles.size())
                    .filter(i -> i < textColumns
                            || rows.stream().anyMatch(row -> !row.get(i).matches("-|" + Peer.Given.FORM)))
                    .toArray();
            UnaryOperator<List<String>> cut =
                    row -> IntStream.of(kept).mapToObj(row::get).toList();
            return new Grid(
                    textColumns, cut.apply(titles), rows.stream().map(cut).toList());
        }
    }

    static Grid queries(Report report) {
        String peer = report.peerName();
        return new Grid(
                        2,
                        List.of(
                                "class",
                                "query",
                                "Bitloom",
                                "spread",
                                peer,
                                "spread",
                                "ratio",
                                "Bitloom first",
                                peer + " first",
                                peer + " table"),
                        report.measured().stream()
                                .map(each -> List.of(
                                        each.query().category(),
                                        each.query().name(),
                                        Quantities.time(each.bitloom().median()),
                                        spread(each.bitloom()),
                                        Quantities.time(each.peer().median()),
                                        spread(each.peer()),
                                        ratio(each.ratio()),
                                        Quantities.time((double) each.bitloom().first()),
                                        Quantities.time((double) each.peer().first()),
                                        each.peerForm()))
                                .toList())
                .known();
    }

    static Grid tables(Report report) {
        String peer = report.peerName();
        return new Grid(
                        1,
                        List.of(
                                "table",
                                "rows",
                                "Bitloom",
                                "after use",
                                peer + " in memory",
                                peer + " checkpointed",
                                "Bitloom load",
                                peer + " load"),
                        report.tables().stream()
                                .map(each -> List.of(
                                        each.name(),
                                        String.format(Locale.ROOT, "%,d", each.rows()),
                                        size(each.bytes()),
                                        size(each.usedBytes()),
                                        size(each.peerBytes()),
                                        size(each.peerFileBytes()),
                                        time(each.loadNanos()),
                                        time(each.peerLoadNanos())))
                                .toList())
                .known();
    }

    private static String summary(Report report, String title, Function<Speedup, String> figure) {
        StringJoiner line = new StringJoiner(", ", title + ": ", "");
        speedups(report).forEach((category, speedup) -> line.add(category + " " + figure.apply(speedup)));
        return line.toString();
    }

    /** The summary of each class, if the workload names any, and then of all queries. */
    static Map<String, Speedup> speedups(Report report) {
        Map<String, Speedup> speedups = new LinkedHashMap<>(report.speedupsByCategory());
        if (speedups.keySet().equals(Set.of(NamedQuery.UNCLASSED))) {
            speedups.clear();
        }
        speedups.put("all queries", report.speedup());
        return speedups;
    }

    static String losses(Speedup speedup) {
        return speedup.losses() + " of " + speedup.queries();
    }

    static String method(Report report) {
        return "Medians of " + Quantities.count(report.runs(), "run") + " on "
                + Quantities.count(report.threads(), "thread") + "; " + report.platform()
                + ". Both engines parse and plan in every run. A ratio above 1 means that Bitloom is faster.";
    }

    static String verdict(Report report) {
        return "The answers agree on " + report.measured().size() + " of "
                + (report.measured().size() + report.failed().size()) + " queries.";
    }

    static String ratio(double value) {
        return Quantities.figure(value) + "×";
    }

    private static String spread(Timing timing) {
        return "±" + Math.round(100 * timing.spread()) + "%";
    }

    private static String size(long bytes) {
        return bytes < 0 ? "-" : Quantities.bytes(bytes);
    }

    private static String time(long nanos) {
        return nanos < 0 ? "-" : Quantities.time((double) nanos);
    }
}
