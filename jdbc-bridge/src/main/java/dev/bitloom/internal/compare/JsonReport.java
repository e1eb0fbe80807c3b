package dev.bitloom.internal.compare;

import dev.bitloom.internal.client.Version;
import dev.bitloom.internal.text.Printable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A report for programs. Times are in milliseconds, and what is not known is null. */
public final class JsonReport {
    private JsonReport() {}

    public static String of(Report report) {
        Stream<String> measured = report.measured().stream().map(each -> """
                {%s, "agrees": true, "rows": %s, "ratio": %s, "bitloom": %s, "peer": %s, "peer_table": %s}""".formatted(
                        query(each.query()),
                        each.rows(),
                        each.ratio(),
                        timing(each.bitloom()),
                        timing(each.peer()),
                        Printable.json(each.peerForm())));
        Stream<String> failed = report.failed().stream()
                .map(each -> "{" + query(each.query()) + ", \"agrees\": false, \"problem\": "
                        + Printable.json(each.problem()) + "}");
        return """
                {
                  "bitloom": %s,
                  "peer": %s,
                  "platform": %s,
                  "threads": %s,
                  "runs": %s,
                  "agrees": %s,
                  "geometric_mean": %s,
                  "geometric_mean_by_class": {%s},
                  "total_time_ratio": %s,
                  "total_time_ratio_by_class": {%s},
                  "losses": %s,
                  "losses_by_class": {%s},
                  "tables": %s,
                  "queries": %s
                }
                """.formatted(
                        Printable.json(Version.TEXT),
                        Printable.json(report.peer()),
                        Printable.json(report.platform()),
                        report.threads(),
                        report.runs(),
                        report.failed().isEmpty(),
                        known(report.speedup().geometricMean()),
                        byClass(report, Speedup::geometricMean),
                        known(report.speedup().totalRatio()),
                        byClass(report, Speedup::totalRatio),
                        report.speedup().losses(),
                        byClass(report, Speedup::losses),
                        array(report.tables().stream().map(JsonReport::table)),
                        array(Stream.concat(measured, failed)));
    }

    private static String byClass(Report report, Function<Speedup, Number> figure) {
        return report.speedupsByCategory().entrySet().stream()
                .map(each -> Printable.json(each.getKey()) + ": " + figure.apply(each.getValue()))
                .collect(Collectors.joining(", "));
    }

    private static String array(Stream<String> items) {
        return items.map(item -> "\n    " + item).collect(Collectors.joining(",", "[", "\n  ]"));
    }

    private static String query(NamedQuery query) {
        return "\"class\": %s, \"name\": %s, \"sql\": %s"
                .formatted(Printable.json(query.category()), Printable.json(query.name()), Printable.json(query.sql()));
    }

    private static String timing(Timing timing) {
        return "{\"median_ms\": %s, \"lower_quartile_ms\": %s, \"upper_quartile_ms\": %s, \"first_ms\": %s}"
                .formatted(timing.median() / 1e6, timing.low() / 1e6, timing.high() / 1e6, timing.first() / 1e6);
    }

    private static String table(Report.TableSize table) {
        return ("{\"name\": %s, \"rows\": %s, \"bitloom_bytes\": %s, \"peer_memory_bytes\": %s, \"peer_file_bytes\": %s,"
                        + " \"bitloom_bytes_after_use\": %s, \"bitloom_load_ms\": %s, \"peer_load_ms\": %s}")
                .formatted(
                        Printable.json(table.name()),
                        table.rows(),
                        table.bytes(),
                        known(table.peerBytes()),
                        known(table.peerFileBytes()),
                        table.usedBytes(),
                        known(table.loadNanos() / 1e6),
                        known(table.peerLoadNanos() / 1e6));
    }

    private static String known(Number value) {
        return value.doubleValue() >= 0 ? value.toString() : "null";
    }
}
