package dev.bitloom.benchmarks.report;

import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Report;
import dev.bitloom.internal.compare.Speedup;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A report as the tables and the chart of the manual. */
final class Pages {
    private static final int ROW = 18;
    private static final int LEFT = 150;
    private static final int PER_DOUBLING = 64;

    private Pages() {}

    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values) + "\n";
    }

    static String method(Report report) {
        return format(
                "%s; %s; %d threads; medians of %d runs.\n",
                report.platform(), report.peer(), report.threads(), report.runs());
    }

    static String workloads(Report report, Map<String, List<NamedQuery>> workloads) {
        SpeedupTable table = new SpeedupTable("Workload");
        workloads.forEach((name, queries) -> table.row("`" + name + "`", speedup(report, queries)));
        if (workloads.size() > 1) {
            table.row("all", report.speedup());
        }
        return method(report) + table;
    }

    static String classes(Report report, List<NamedQuery> withoutEvents) {
        SpeedupTable table = new SpeedupTable("Class");
        report.speedupsByCategory().forEach(table::row);
        table.row("all", report.speedup()).row("all without `events`", speedup(report, withoutEvents));
        return method(report) + table;
    }

    private static Speedup speedup(Report report, List<NamedQuery> queries) {
        return Speedup.of(report.measured().stream()
                .filter(each -> queries.contains(each.query()))
                .toList());
    }

    static String tables(Report report) {
        StringBuilder text = new StringBuilder(
                "\n| Query | Class | Bitloom, ms | DuckDB, ms | Ratio | First run: Bitloom | DuckDB |\n");
        text.append("| --- | --- | ---: | ---: | ---: | ---: | ---: |\n");
        for (Report.Measured each : report.measured()) {
            text.append(format(
                    "| `%s` | %s | %.2f | %.2f | %.1f× | %.0f | %.0f |",
                    each.query().name(),
                    each.query().category(),
                    each.bitloom().median() / 1e6,
                    each.peer().median() / 1e6,
                    each.ratio(),
                    each.bitloom().first() / 1e6,
                    each.peer().first() / 1e6));
        }
        if (report.tables().isEmpty()) {
            return text.toString();
        }
        text.append(
                "\n| Table | Rows | Bitloom, MB | After the queries | DuckDB in memory | DuckDB file | First load: Bitloom, s | DuckDB |\n");
        text.append("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |\n");
        for (Report.TableSize table : report.tables()) {
            text.append(format(
                    "| `%s` | %,d | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f |",
                    table.name(),
                    table.rows(),
                    table.bytes() / 1e6,
                    table.usedBytes() / 1e6,
                    table.peerBytes() / 1e6,
                    table.peerFileBytes() / 1e6,
                    table.loadNanos() / 1e9,
                    table.peerLoadNanos() / 1e9));
        }
        return text.toString();
    }

    private static double x(double ratio) {
        return LEFT + PER_DOUBLING * (1 + Math.log(Math.clamp(ratio, 0.5, 128)) / Math.log(2));
    }

    /** Bars on a logarithmic scale, from equal speed to each query's ratio. */
    static String chart(Report report) {
        int height = ROW * (report.measured().size() + 3);
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%d' font-family='sans-serif' font-size='12'>",
                x(128) + 50, height));
        svg.append("<rect width='100%' height='100%' fill='white'/>\n");
        svg.append(format("<text x='%d' y='14' font-weight='bold'>Times faster than DuckDB</text>", LEFT));
        for (int ratio = 1; ratio <= 128; ratio *= 2) {
            svg.append(format("<path d='M%.0f 22V%d' stroke='#ddd'/>", x(ratio), height - ROW));
            svg.append(format("<text x='%.0f' y='%d' text-anchor='middle'>%d×</text>", x(ratio), height - 4, ratio));
        }
        int y = ROW + 8;
        for (Report.Measured each : report.measured()) {
            double end = x(each.ratio());
            svg.append(format(
                    "<text x='%d' y='%d' text-anchor='end'>%s</text>",
                    LEFT, y + 11, each.query().name().replaceAll("\\W", "_")));
            svg.append(format(
                    "<rect x='%.0f' y='%d' width='%.0f' height='13' fill='%s'/>",
                    Math.min(end, x(1)), y, Math.abs(end - x(1)), each.ratio() < 1 ? "#c0504d" : "#2f6fab"));
            svg.append(format("<text x='%.0f' y='%d'>%.1f</text>", Math.max(end, x(1)) + 4, y + 11, each.ratio()));
            y += ROW;
        }
        return svg.append("</svg>\n").toString();
    }
}
