package dev.bitloom.benchmarks.report;

import dev.bitloom.internal.compare.Speedup;

/** The Markdown table that sums up a report, with a row for each set of queries. */
final class SpeedupTable {
    private final StringBuilder text = new StringBuilder();

    SpeedupTable(String title) {
        text.append("| ").append(title).append(" | Geometric mean | Total time | Losses | Worst | Best |\n");
        text.append("| --- | ---: | ---: | ---: | ---: | ---: |\n");
    }

    /** Adds a row, unless the set is empty because its data is missing. */
    SpeedupTable row(String name, Speedup speedup) {
        if (speedup.queries() > 0) {
            text.append(Pages.format(
                    "| %s | %.2f× | %.2f× | %d of %d | %.2f× | %.2f× |",
                    name,
                    speedup.geometricMean(),
                    speedup.totalRatio(),
                    speedup.losses(),
                    speedup.queries(),
                    speedup.worst(),
                    speedup.best()));
        }
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
