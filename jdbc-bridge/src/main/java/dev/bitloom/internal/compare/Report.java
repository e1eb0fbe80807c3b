package dev.bitloom.internal.compare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a comparison found. Immutable.
 *
 * @param peer the other engine's name and version
 * @param platform the processor and the JVM
 */
public record Report(
        String peer,
        String platform,
        int threads,
        int runs,
        List<TableSize> tables,
        List<Measured> measured,
        List<Failed> failed) {
    /** The size of a table in each engine, and the nanoseconds of its one cold load. What is not known is -1. */
    public record TableSize(
            String name,
            long rows,
            long bytes,
            long usedBytes,
            long peerBytes,
            long peerFileBytes,
            long loadNanos,
            long peerLoadNanos) {
        /** The same once the workload has made the table expand so much. */
        TableSize expandedBy(long more) {
            return new TableSize(name, rows, bytes, bytes + more, peerBytes, peerFileBytes, loadNanos, peerLoadNanos);
        }
    }

    /** A query whose answers agree. {@code peerForm} says which of the peer's copies of the table was faster. */
    public record Measured(NamedQuery query, long rows, Timing bitloom, Timing peer, String peerForm) {
        /** How many times faster Bitloom is. */
        public double ratio() {
            return peer.median() / bitloom.median();
        }
    }

    /** A query whose answers differ, or that an engine refused. It is not timed. */
    public record Failed(NamedQuery query, String problem) {}

    public Report {
        tables = List.copyOf(tables);
        measured = List.copyOf(measured);
        failed = List.copyOf(failed);
    }

    /** The peer's name without its version. */
    public String peerName() {
        return peer.split(" ", 2)[0];
    }

    /** The summary of all queries that were timed. */
    public Speedup speedup() {
        return Speedup.of(measured);
    }

    /** The summary of each class, in the order of the workload. */
    public Map<String, Speedup> speedupsByCategory() {
        return measured.stream()
                .collect(Collectors.groupingBy(
                        each -> each.query().category(),
                        LinkedHashMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), Speedup::of)));
    }
}
