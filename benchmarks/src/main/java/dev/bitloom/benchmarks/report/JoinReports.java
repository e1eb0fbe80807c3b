package dev.bitloom.benchmarks.report;

import dev.bitloom.benchmarks.data.RandomReport;
import dev.bitloom.benchmarks.data.ReportTable;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Report;
import dev.bitloom.internal.compare.Speedup;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The parts that join facts to dimensions: the workload {@code star}, and reports that are generated from a seed. */
final class JoinReports {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int COUNT = Integer.getInteger("reports", 60);
    private static final int LISTED = 10;

    /** Loads tables into both engines, checks the answers and times the queries. */
    interface Timer {
        Report compare(String part, boolean attached, Map<String, Path> tables, List<NamedQuery> queries)
                throws IOException, SQLException;
    }

    private JoinReports() {}

    static String star(SuiteInputs inputs, Timer timer) throws IOException, SQLException {
        Map<String, Path> tables = inputs.tpch(1);
        Report report = timer.compare("star", false, tables, inputs.workload("star", tables.keySet()));
        return Pages.classes(report, List.of()) + Pages.tables(report);
    }

    static String generated(SuiteInputs inputs, Timer timer) throws IOException, SQLException {
        Report tpch = timer.compare(
                "reports-tpch", false, inputs.tpch(1), RandomReport.generate("tpch", ReportTable.TPCH, SEED, COUNT));
        Report tpcds = timer.compare(
                "reports-tpcds", false, inputs.tpcds(), RandomReport.generate("tpcds", ReportTable.TPCDS, SEED, COUNT));
        List<Report.Measured> all = new ArrayList<>(tpch.measured());
        all.addAll(tpcds.measured());
        all.sort(Comparator.comparingDouble(Report.Measured::ratio));
        StringBuilder text = new StringBuilder(Pages.method(tpch));
        text.append(new SpeedupTable("Reports of seed " + SEED)
                .row("TPC-H's tables", tpch.speedup())
                .row("TPC-DS's tables", tpcds.speedup())
                .row("all", Speedup.of(all)));
        text.append("\nThe worst ratios:\n\n```sql\n");
        for (Report.Measured each : all.subList(0, Math.min(LISTED, all.size()))) {
            text.append(Pages.format(
                    "-- %s: %.2f×, %.1f ms against %.1f\n%s;",
                    each.query().name(),
                    each.ratio(),
                    each.bitloom().median() / 1e6,
                    each.peer().median() / 1e6,
                    each.query().sql()));
        }
        return text.append("```\n").toString();
    }
}
