package dev.bitloom.benchmarks.job;

import dev.bitloom.internal.compare.Speedup;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times cases on Bitloom and on a rival in turn, and makes a table of the medians. {@code -Dcase=regex} chooses cases. */
final class Race {
    private static final String CHOSEN = System.getProperty("case", ".*");
    private static final int RUNS = Integer.getInteger("runs", 5);

    /** One run, which returns the seconds that count. */
    interface Run {
        double seconds() throws IOException, SQLException, InterruptedException;
    }

    private final StringBuilder text = new StringBuilder();
    private final List<double[]> medians = new ArrayList<>();
    private final int warmUps;

    Race(String title, String rival, int warmUps) {
        this.warmUps = warmUps;
        text.append("| " + title + " | Bitloom, ms | " + rival + ", ms | Ratio |\n| --- | ---: | ---: | ---: |\n");
    }

    static boolean wants(String name) {
        return name.matches(CHOSEN);
    }

    void add(String name, Run ours, Run theirs) throws IOException, SQLException, InterruptedException {
        if (!wants(name)) {
            return;
        }
        double[][] seconds = new double[2][RUNS];
        for (int run = -warmUps; run < RUNS; run++) {
            seconds[0][Math.max(0, run)] = ours.seconds();
            seconds[1][Math.max(0, run)] = theirs.seconds();
        }
        double own = median(seconds[0]);
        double rival = median(seconds[1]);
        medians.add(new double[] {own, rival});
        text.append(String.format(
                Locale.ROOT, "| `%s` | %.1f | %.1f | %.2f× |\n", name, 1e3 * own, 1e3 * rival, rival / own));
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }

    static double since(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    @Override
    public String toString() {
        Speedup all = Speedup.of(medians, pair -> pair[0], pair -> pair[1]);
        return medians.isEmpty()
                ? ""
                : String.format(
                        Locale.ROOT,
                        "%s\nMedians of %d runs. Geometric mean %.2f×, total time %.2f×, %d losses, worst %.2f×.\n\n",
                        text,
                        RUNS,
                        all.geometricMean(),
                        all.totalRatio(),
                        all.losses(),
                        all.worst());
    }
}
