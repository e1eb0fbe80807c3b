package dev.bitloom.internal.compare;

import dev.bitloom.internal.client.Version;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.internal.text.Quantities;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/** A report as one page, with no script and nothing to fetch. */
public final class HtmlReport {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            :root { color-scheme: light dark; --ours: #1f6fb8; --loss: #c4500a; --peer: #8a94a0; --rule: #8884; }
            body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
            h1 { margin-bottom: 0; } h2 { margin: 2.2rem 0 .3rem; } p { margin: .3rem 0 .8rem; }
            .means { display: flex; flex-wrap: wrap; gap: .8rem; margin-top: 1.2rem; }
            .means div { border: 1px solid var(--rule); border-radius: 6px; padding: .5rem 1.1rem; }
            .means b { display: block; font-size: 1.7rem; } .means small { display: block; }
            .chart { display: grid; grid-template-columns: fit-content(40%) 1fr max-content; gap: 0 .8rem; }
            .chart > span { overflow-wrap: anywhere; } .chart > span:nth-child(3n) { text-align: right; }
            .track { position: relative; } .track i { position: absolute; top: 4px; bottom: 4px; min-width: 2px; }
            .track .axis { top: 0; bottom: 0; min-width: 1px; background: currentColor; }
            .ours { background: var(--ours); } .loss { background: var(--loss); } .peer { background: var(--peer); }
            .scroll { overflow-x: auto; } table { border-collapse: collapse; width: 100%; white-space: nowrap; }
            th, td { padding: .25rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; }
            .figure { text-align: right; font-variant-numeric: tabular-nums; }
            pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #8881; padding: .6rem; margin: .3rem 0; }
            .failed { border-left: 4px solid var(--loss); padding-left: .8rem; }
            </style>
            """;

    private final StringBuilder page = new StringBuilder(HEAD);

    private HtmlReport() {}

    public static String of(Report report) {
        return new HtmlReport().write(report);
    }

    private String write(Report report) {
        String title = "Bitloom " + Version.TEXT + " against " + report.peer();
        element("title", title).append("</head><body>\n");
        element("h1", title);
        element("p", TextReport.verdict(report) + " " + TextReport.method(report));
        for (Report.Failed failed : report.failed()) {
            page.append("<div class=\"failed\">");
            element("h2", "Failed: " + failed.query().name());
            element("pre", failed.query().sql());
            element("pre", failed.problem()).append("</div>\n");
        }
        if (!report.measured().isEmpty()) {
            speed(report);
        }
        if (!report.tables().isEmpty()) {
            element("h2", "Size");
            report.tables().forEach(table -> sizes(table, report.peerName()));
            table(TextReport.tables(report));
        }
        element("h2", "Queries");
        for (Report.Measured each : report.measured()) {
            page.append("<details>");
            element("summary", each.query().name());
            element("pre", each.query().sql()).append("</details>\n");
        }
        return page.append("</body></html>\n").toString();
    }

    private void speed(Report report) {
        page.append("<div class=\"means\">");
        TextReport.speedups(report).forEach((category, speedup) -> {
            page.append("<div>");
            element("b", TextReport.ratio(speedup.geometricMean())).append(Printable.html(category));
            element("small", TextReport.ratio(speedup.totalRatio()) + " in total time");
            element("small", TextReport.losses(speedup) + " lost").append("</div>");
        });
        page.append("</div>\n");
        element("h2", "Speed");
        element(
                "p",
                "The ratio of the medians, on a logarithmic scale. Bitloom is faster to the right of the line. The large figures above are geometric means.");
        double[] logs = report.measured().stream()
                .mapToDouble(each -> Math.log(each.ratio()))
                .sorted()
                .toArray();
        double least = Math.min(logs[0], 0) - 0.05;
        double span = Math.max(logs[logs.length - 1], 0) + 0.05 - least;
        page.append("<div class=\"chart\">\n");
        for (Report.Measured each : report.measured()) {
            double log = Math.log(each.ratio());
            String bars = bar(log < 0 ? "loss" : "ours", (Math.min(log, 0) - least) / span, Math.abs(log) / span)
                    + bar("axis", -least / span, 0);
            track(each.query().name(), bars, TextReport.ratio(each.ratio()));
        }
        page.append("</div>\n");
        element("h2", "Times");
        element(
                "p",
                "From the SQL text to the last row, through JDBC. The spread is half the distance between the quartiles. The first run comes before any warming.");
        table(TextReport.queries(report));
    }

    private void sizes(Report.TableSize table, String peer) {
        element("h3", table.name()).append("<div class=\"chart\">\n");
        long[] bytes = {table.bytes(), table.peerBytes(), table.peerFileBytes()};
        String[] labels = {"Bitloom", peer + " in memory", peer + " checkpointed"};
        double most = Math.max(1, LongStream.of(bytes).max().orElse(0));
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] >= 0) {
                track(labels[i], bar(i == 0 ? "ours" : "peer", 0, bytes[i] / most), Quantities.bytes(bytes[i]));
            }
        }
        page.append("</div><br>\n");
    }

    private static String bar(String style, double left, double width) {
        return String.format(
                Locale.ROOT, "<i class=\"%s\" style=\"left:%.2f%%;width:%.2f%%\"></i>", style, 100 * left, 100 * width);
    }

    private void track(String label, String bars, String figure) {
        element("span", label).append("<div class=\"track\">").append(bars).append("</div>");
        element("span", figure).append('\n');
    }

    private void table(TextReport.Grid grid) {
        page.append("<div class=\"scroll\"><table>\n");
        row("th", grid.titles(), grid.textColumns());
        grid.rows().forEach(cells -> row("td", cells, grid.textColumns()));
        page.append("</table></div>\n");
    }

    private void row(String tag, List<String> cells, int textColumns) {
        page.append("<tr>");
        for (int i = 0; i < cells.size(); i++) {
            element(i < textColumns ? tag : tag + " class=\"figure\"", cells.get(i));
        }
        page.append("</tr>\n");
    }

    private StringBuilder element(String opening, String text) {
        return page.append('<')
                .append(opening)
                .append('>')
                .append(Printable.html(text))
                .append("</")
                .append(opening.split(" ", 2)[0])
                .append('>');
    }
}
