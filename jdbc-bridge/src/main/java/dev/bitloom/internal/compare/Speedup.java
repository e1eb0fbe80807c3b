package dev.bitloom.internal.compare;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How many times faster some queries ran than on a baseline. Without queries, the ratios are NaN.
 *
 * @param geometricMean the mean of the queries' ratios, in which a short query counts as much as a long one
 * @param totalRatio the baseline's total time divided by the measured total, which the long queries decide
 * @param losses the number of queries that were slower than on the baseline
 */
public record Speedup(double geometricMean, double totalRatio, int losses, int queries, double worst, double best) {
    /** Bitloom's median times against the peer's. */
    public static Speedup of(List<Report.Measured> queries) {
        return of(queries, each -> each.bitloom().median(), each -> each.peer().median());
    }

    /** The two functions give a query's times, in the same unit. */
    public static <T> Speedup of(List<T> queries, ToDoubleFunction<T> time, ToDoubleFunction<T> baseline) {
        if (queries.isEmpty()) {
            return new Speedup(Double.NaN, Double.NaN, 0, 0, Double.NaN, Double.NaN);
        }
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        double logarithms = 0;
        int losses = 0;
        for (T query : queries) {
            double ratio = baseline.applyAsDouble(query) / time.applyAsDouble(query);
            ratios.accept(ratio);
            logarithms += Math.log(ratio);
            losses += ratio < 1 ? 1 : 0;
        }
        return new Speedup(
                Math.exp(logarithms / queries.size()),
                queries.stream().mapToDouble(baseline).sum()
                        / queries.stream().mapToDouble(time).sum(),
                losses,
                queries.size(),
                ratios.getMin(),
                ratios.getMax());
    }
}
