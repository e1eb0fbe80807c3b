package dev.bitloom.benchmarks.report;

import dev.bitloom.benchmarks.data.Tpch;
import dev.bitloom.benchmarks.job.ArrowEncoding;
import dev.bitloom.benchmarks.job.Transfers;
import dev.bitloom.benchmarks.job.WholePrograms;
import dev.bitloom.internal.compare.NamedQuery;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The cases of the parts that time whole jobs. */
record JobParts(SuiteInputs inputs, Path launcher, Path folder) {
    private static final String GROUPING =
            "SELECT origin, count(*) AS n, avg(delay) FROM %s GROUP BY origin ORDER BY n DESC, origin LIMIT 10";
    private static final String JOIN = "SELECT o_orderpriority, sum(l_quantity) FROM %s JOIN %s"
            + " ON l_orderkey = o_orderkey WHERE o_orderdate >= DATE '1997-01-01' GROUP BY ALL ORDER BY ALL";

    String run(String part) throws IOException, SQLException, InterruptedException {
        return switch (part) {
            case "programs" -> programs();
            case "command" -> command();
            case "loads" -> loads();
            default -> writes();
        };
    }

    private String programs() throws IOException, SQLException, InterruptedException {
        Map<String, Path> three = inputs.tables("flights", "lineitem", "events");
        List<NamedQuery> five = new ArrayList<>();
        for (String table : three.keySet()) {
            List<NamedQuery> all = inputs.workload(table, three.keySet());
            for (int i = 0; i < 5; i++) {
                five.add(all.get(i * all.size() / 5));
            }
        }
        Map<String, Path> source = inputs.tables("source");
        Map<String, Path> star = tpch("lineitem", "orders", "customer", "part", "supplier");
        return new WholePrograms("Program")
                .asking("grouping", GROUPING, inputs.tables("flights"))
                .asking("join", JOIN, tpch("lineitem", "orders"))
                .loading("three-tables", three, five)
                .loading("source", source, inputs.workload("source", source.keySet()))
                .loading("varied", star, inputs.workload("varied", star.keySet()))
                .loading("tpch", inputs.tpch(1), Tpch.queries())
                .toString();
    }

    private String command() throws IOException, SQLException, InterruptedException {
        Map<String, Path> flights = inputs.tables("flights");
        return new WholePrograms("`./bitloom query`")
                .command("count", launcher, "SELECT count(*) FROM %s WHERE delay > 60", flights)
                .command("grouping", launcher, GROUPING, flights)
                .command("top", launcher, "SELECT * FROM %s ORDER BY delay DESC, date LIMIT 20", flights)
                .toString();
    }

    private String loads() throws IOException, SQLException, InterruptedException {
        Map<String, Path> files = inputs.tables("flights");
        files.putAll(tpch("orders", "lineitem"));
        files.putAll(inputs.tables("labels", "events", "hits", "source"));
        return Transfers.loads(files) + ArrowEncoding.report();
    }

    private String writes() throws IOException, SQLException, InterruptedException {
        Map<String, Path> files = inputs.tables("flights");
        files.putAll(tpch("orders", "lineitem"));
        return Transfers.writes(files, folder);
    }

    private Map<String, Path> tpch(String... names) throws IOException, SQLException {
        Map<String, Path> all = inputs.tpch(1);
        Map<String, Path> tables = new LinkedHashMap<>();
        for (String name : names) {
            tables.put(name, all.get(name));
        }
        return tables;
    }
}
