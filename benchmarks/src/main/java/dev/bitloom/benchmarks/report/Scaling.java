package dev.bitloom.benchmarks.report;

import dev.bitloom.Bitloom;
import dev.bitloom.file.LoomFile;
import dev.bitloom.file.WriteOptions;
import dev.bitloom.internal.compare.NamedQuery;
import dev.bitloom.internal.compare.Speedup;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.query.Database;
import dev.bitloom.query.Settings;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Bitloom against itself: on more threads, on mapped files and on more rows. */
final class Scaling {
    private static final int RUNS = 7;

    private Scaling() {}

    /** Warms the whole workload, and gives each query's median milliseconds on each database, run in turn. */
    private static double[][] measure(List<NamedQuery> queries, List<Database> databases) {
        for (int round = 0; round < 2; round++) {
            for (NamedQuery query : queries) {
                for (Database database : databases) {
                    for (double spent = 0; spent < 60; ) {
                        spent += time(database, query);
                    }
                }
            }
        }
        double[][] medians = new double[queries.size()][databases.size()];
        for (int query = 0; query < medians.length; query++) {
            double[][] times = new double[databases.size()][RUNS];
            for (int run = 0; run < RUNS * times.length; run++) {
                times[run % times.length][run / times.length] =
                        time(databases.get(run % times.length), queries.get(query));
            }
            Arrays.setAll(medians[query], i -> median(times[i]));
        }
        return medians;
    }

    static double median(double[] times) {
        Arrays.sort(times);
        return times[times.length / 2];
    }

    private static double time(Database database, NamedQuery query) {
        long start = System.nanoTime();
        database.query(query.sql()).toList();
        return (System.nanoTime() - start) / 1e6;
    }

    private static String item(NamedQuery query, double ratio) {
        return Pages.format("`%s` %.2f×", query.name(), ratio).strip();
    }

    static String threadsAndMapping(Map<String, Path> tables, List<NamedQuery> queries, Path folder) {
        try (Database one = Bitloom.open(Settings.defaults().withThreads(1));
                Database two = Bitloom.open(Settings.defaults().withThreads(2));
                Database mapped = Bitloom.open(Settings.defaults().withThreads(2))) {
            tables.forEach((name, source) -> {
                Path file = folder.resolve(name + ".loom");
                Table table = two.load(name, source);
                one.register(name, table);
                LoomFile.write(table, file, WriteOptions.defaults().withOverwrite(true));
                mapped.load(name, file);
            });
            List<double[]> longer = new ArrayList<>();
            StringJoiner each = new StringJoiner(", ", "\nOn two threads: ", ".\n");
            double[][] medians = measure(queries, List.of(one, two, mapped));
            for (int i = 0; i < queries.size(); i++) {
                double[] times = medians[i];
                if (times[0] > 10) {
                    longer.add(times);
                    each.add(item(queries.get(i), times[0] / times[1]));
                }
            }
            SpeedupTable table = new SpeedupTable("Speed")
                    .row(
                            "On two threads against one, queries over 10 ms",
                            Speedup.of(longer, times -> times[1], times -> times[0]))
                    .row("On two threads against one, a loop of additions that shares nothing", plainLoop())
                    .row(
                            "On a mapped `.loom` file against a loaded table",
                            Speedup.of(List.of(medians), times -> times[2], times -> times[1]));
            return table.toString() + each;
        }
    }

    /** What the machine itself gains from a second thread, which is little where two cores share their units. */
    private static Speedup plainLoop() {
        long[][] numbers = new long[2][1024];
        List<double[]> runs = new ArrayList<>();
        for (int run = 0; run < 3 + RUNS; run++) {
            double[] times = new double[2];
            for (int threads = 1; threads <= 2; threads++) {
                long start = System.nanoTime();
                WorkerPool.forEach(threads, 2, i -> addMany(numbers[i]));
                times[threads - 1] = (double) (System.nanoTime() - start);
            }
            runs.add(times);
        }
        return Speedup.of(runs.subList(3, runs.size()), times -> times[1], times -> times[0]);
    }

    private static void addMany(long[] numbers) {
        for (int round = 0; round < 100_000; round++) {
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] += round;
            }
        }
    }

    static String rows(Path small, Path large, List<NamedQuery> queries) {
        try (Database few = Bitloom.open();
                Database many = Bitloom.open()) {
            double factor = (double) many.load("lineitem", large).rowCount()
                    / few.load("lineitem", small).rowCount();
            double[][] medians = measure(queries, List.of(few, many));
            StringJoiner each = new StringJoiner(", ", "\n", ".\n");
            for (int i = 0; i < medians.length; i++) {
                each.add(item(queries.get(i), medians[i][0] * factor / medians[i][1]));
            }
            Speedup perRow = Speedup.of(List.of(medians), times -> times[1], times -> times[0] * factor);
            SpeedupTable table = new SpeedupTable("Speed").row("Per row, at scale factor 10 against 1", perRow);
            return table.toString() + each;
        }
    }
}
