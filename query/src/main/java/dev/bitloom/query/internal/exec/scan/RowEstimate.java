package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Estimates how many rows a scan will keep: statistics tell which row groups matter, and a few of those are tried. */
final class RowEstimate {
    private static final int SAMPLES = 2;
    private static final double LEAST_SHARE = 1.0 / (1 << 14);

    private RowEstimate() {}

    static long of(SharedScan scan) {
        List<Integer> open = new ArrayList<>();
        long rows = 0;
        try (ScanCursor cursor = new ScanCursor(scan, new ScanCounters())) {
            for (int i = 0; i < scan.morsels(); i++) {
                SharedScan.Morsel morsel = scan.morsel(i);
                if (cursor.mayMatter(morsel.rowGroup())) {
                    open.add(i);
                    rows += morsel.to() - morsel.from();
                }
            }
        }
        // The number of samples is fixed, so that a plan does not depend on the number of threads.
        double[] shares = new double[Math.min(SAMPLES, open.size())];
        AtomicInteger next = new AtomicInteger();
        scan.run.inParallel(shares.length, () -> {
            try (ScanCursor cursor = new ScanCursor(scan, new ScanCounters())) {
                for (int i = next.getAndIncrement(); i < shares.length; i = next.getAndIncrement()) {
                    shares[i] = share(cursor, open.get((2 * i + 1) * open.size() / (2 * shares.length)));
                }
            }
        });
        return (long) Math.ceil(rows * Math.max(Arrays.stream(shares).average().orElse(0), LEAST_SHARE));
    }

    private static double share(ScanCursor cursor, int morsel) {
        try {
            return cursor.sample(morsel);
        } catch (BitloomException forSomeRow) {
            // A failure in a sampled row is ignored here: it counts only if the query itself reaches that row.
            QueryErrors.rethrowUnlessOfValue(forSomeRow);
            return 1;
        }
    }
}
