package dev.bitloom.internal.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class SpeedupTest {
    // A short win hides a long loss from the geometric mean, but not from the total. A tie is no loss.
    private static final Report REPORT = report(
            measured("scan", 1, 16), measured("scan", 3, 3), measured("join", 196, 98), measured("join", 0.5, 1));

    @Test
    void weighsQueriesEquallyInTheMeanAndByTimeInTheTotal() {
        Speedup all = REPORT.speedup();
        assertEquals(2, all.geometricMean(), 1e-12);
        assertEquals(new Speedup(all.geometricMean(), 118 / 200.5, 1, 4, 0.5, 16), all);
    }

    @Test
    void showsTotalsAndLossesInEveryFormat() {
        assertContains(
                TextReport.of(REPORT),
                "Geometric mean of the ratios: scan 4.00×, join 1.00×, all queries 2.00×\n",
                "Ratio of the total times: scan 4.75×, join 0.50",
                "Losses: scan 0 of 2, join 1 of 2, all queries 1 of 4\n");
        assertContains(HtmlReport.of(REPORT), "4.75× in total time", "1 of 4 lost");
        assertContains(
                JsonReport.of(REPORT),
                "\"geometric_mean_by_class\": {\"scan\": 4.0, ",
                "\"total_time_ratio\": " + 118 / 200.5,
                "\"total_time_ratio_by_class\": {\"scan\": 4.75, ",
                "\"losses\": 1,",
                "\"losses_by_class\": {\"scan\": 0, \"join\": 1}");
    }

    @Test
    void hasNoRatiosWithoutQueries() {
        assertContains(
                JsonReport.of(report()), "\"geometric_mean\": null", "\"total_time_ratio\": null", "\"losses\": 0");
    }

    private static void assertContains(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), () -> part + " is not in " + text);
        }
    }

    private static Report report(Report.Measured... measured) {
        return new Report("DuckDB 2", "a machine", 2, 1, List.of(), List.of(measured), List.of());
    }

    private static Report.Measured measured(String category, double own, double peer) {
        return new Report.Measured(
                new NamedQuery(category, "q", "SELECT 1"),
                1,
                new Timing(1, own, own, own),
                new Timing(1, peer, peer, peer),
                "in memory");
    }
}
