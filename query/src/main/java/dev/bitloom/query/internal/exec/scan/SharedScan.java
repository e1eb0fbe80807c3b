package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run's view of a source and of the filter on it. Threads share it, each with a cursor of its own. */
public final class SharedScan {
    private static final long LEAST_PIECE = 4L * Snapshot.MAX_ROWS;

    final RowGroupSource source;
    final QueryRun run;
    final ScanCounters counters;
    final @Nullable Condition condition;
    /** The columns that the filter reads. */
    final int[] tested;

    /** The columns of strings that anything reads. */
    final int[] texts;

    /** What a thread needs beside its reader's buffers. */
    final long cursorBytes;

    private final Schema schema;
    private final List<Morsel> morsels = new ArrayList<>();
    private final Map<Integer, ValueProperties> facts = new ConcurrentHashMap<>();
    private final Set<ScanCursor> cursors = ConcurrentHashMap.newKeySet();
    private final @Nullable ColumnCodes[] merged;
    private final BitSet tried = new BitSet();
    private long estimate = -1;

    /** What one thread takes at a time: a row group, or a range of the rows of a very large one. */
    record Morsel(int rowGroup, long from, long to) {}

    /**
     * Opens a scan of the rows that pass a filter. It is closed with the run, and may wait for memory for its buffers.
     *
     * @param output the columns that will be read
     * @param first how many rows will be read at most
     */
    public static SharedScan open(
            PlanSource source, Expr filter, BitSet output, long first, ScanCounters counters, QueryRun run) {
        BitSet read = filter.columns();
        read.or(output);
        ScanRequest request = new ScanRequest(
                Bitmaps.positions(read),
                filter.equals(Expr.TRUE) ? first : Long.MAX_VALUE,
                run.allowance(Allowance.FILE_READER),
                true,
                counters);
        return new SharedScan(source.open(request, run), source.schema(), filter, read, run, counters);
    }

    private SharedScan(
            RowGroupSource source, Schema schema, Expr filter, BitSet read, QueryRun run, ScanCounters counters) {
        this.source = source;
        this.schema = schema;
        this.run = run;
        this.counters = counters;
        merged = new ColumnCodes[schema.size()];
        run.onClose(this::close);
        run.auditWith(() -> {
            confirm();
            source.audit(run::checkpoint);
        });
        cursorBytes = ScanCursor.bufferBytes(source.rowCount(), read.cardinality());
        if (isBuffered()) {
            run.admit(source.readerBytes() + cursorBytes);
        }
        counters.rowGroups.add(source.rowGroups());
        divide();
        BitSet strings = new BitSet();
        for (int column : Bitmaps.positions(read)) {
            strings.set(column, Values.of(schema.column(column).type()) instanceof Bytes);
        }
        texts = Bitmaps.positions(strings);
        tested = Bitmaps.positions(filter.columns());
        condition = filter.equals(Expr.TRUE) ? null : new ConditionCompiler(this).of(filter);
    }

    private void divide() {
        long piece =
                run.threads() == 1 ? Long.MAX_VALUE : Math.max(LEAST_PIECE, source.rowCount() / (4L * run.threads()));
        for (int group = 0; group < source.rowGroups(); group++) {
            long rows = source.rows(group);
            long step = Math.ceilDiv(rows, Math.max(1, rows / piece));
            for (long from = 0; from < rows; from += step) {
                morsels.add(new Morsel(group, from, Math.min(rows, from + step)));
            }
        }
    }

    /** Whether chunks have to be read into buffers, as those of a file do. */
    public boolean isBuffered() {
        return source.readerBytes() > 0;
    }

    public int morsels() {
        return morsels.size();
    }

    Morsel morsel(int index) {
        return morsels.get(index);
    }

    public Schema schema() {
        return schema;
    }

    /** The size of the dictionary that a string column is thought to have, or 0. */
    int likelyEntries(int column) {
        if (isBuffered() || morsels.isEmpty()) {
            return 0;
        }
        try (RowGroupReader reader = source.reader()) {
            reader.open(0, 0, source.rows(0));
            Dictionary dictionary = reader.dictionary(column);
            return dictionary == null ? 0 : dictionary.size();
        }
    }

    /** About how many rows the filter keeps. No cursor is open. */
    public long estimateRows() {
        if (estimate < 0) {
            estimate = condition == null ? source.rowCount() : RowEstimate.of(this);
        }
        return estimate;
    }

    public ValueProperties facts(int column) {
        return facts.computeIfAbsent(column, this::gatherFacts);
    }

    private ValueProperties gatherFacts(int column) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        Values sample = Values.of(schema.column(column).type());
        boolean narrow = sample instanceof Ints;
        boolean nullable = false;
        for (int group = 0; group < source.rowGroups(); group++) {
            ChunkStatistics known = source.statistics(group, column);
            nullable |= !known.noNulls();
            if (!known.onlyNulls()) {
                narrow &= known.bounded();
                min = Math.min(min, known.min());
                max = Math.max(max, known.max());
            }
        }
        return new ValueProperties(
                !narrow ? null : min > max ? new ValueRange(0, 0) : new ValueRange(min, max),
                nullable,
                sample instanceof Bytes ? source.sharedDictionary(column) : null);
    }

    /** Gives the facts of a string column a dictionary, if those of its row groups can be merged. No cursor is open. */
    public void mergeDictionaries(int column) {
        if (facts(column).dictionary() == null && !tried.get(column)) {
            tried.set(column);
            ColumnCodes all = isBuffered() ? MergedDictionary.of(this, column) : ExtendedDictionary.of(this, column);
            merged[column] = all;
            facts.put(column, facts(column).with(all == null ? null : all.dictionary()));
        }
    }

    @Nullable
    ColumnCodes merged(int column) {
        return merged[column];
    }

    public ChunkStatistics statistics(int morsel, int column) {
        return source.statistics(morsels.get(morsel).rowGroup, column);
    }

    /**
     * The morsels, with those first whose statistics promise the first rows of a sort by a column. Those that cannot
     * hold any of so many first rows are left out.
     */
    public int[] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        List<Promise> promises = new ArrayList<>(morsels.size());
        for (int i = 0; i < morsels.size(); i++) {
            promises.add(new Promise(i, statistics(i, column), descending));
        }
        promises.sort(null);
        int[] order = new int[promises.size()];
        int kept = 0;
        // An exact bound belongs to a real row, so the N row groups with the best bounds hold the first N rows.
        long values = 0;
        Promise bar = null;
        for (Promise promise : promises) {
            ChunkStatistics known = promise.known;
            if (bar == null || promise.compareTo(bar) <= 0 || known.nan() || (nullsFirst && !known.noNulls())) {
                order[kept++] = promise.morsel;
            }
            boolean proves = condition == null && known.exact() && !known.onlyNulls();
            if (proves && morsels.get(promise.morsel).from == 0 && ++values == count) {
                bar = promise;
            }
        }
        return Arrays.copyOf(order, kept);
    }

    /** The best value that a morsel may have for a sort. */
    private record Promise(int morsel, ChunkStatistics known, boolean descending) implements Comparable<Promise> {
        private long word() {
            return known.onlyNulls() ? Long.MAX_VALUE : descending ? ~known.max() : known.min();
        }

        @Override
        public int compareTo(Promise other) {
            if (word() != other.word()) {
                return Long.compare(word(), other.word());
            }
            Values ends = known.ends();
            Values others = other.known.ends();
            if (ends == null || others == null) {
                return Boolean.compare(others == null, ends == null);
            }
            return descending ? others.compare(1, ends, 1) : ends.compare(0, others, 0);
        }
    }

    /** A range that statistics prove to hold the first values of a sort by a column, or null. */
    public @Nullable ValueRange rangeOfFirst(int column, boolean descending, long count) {
        if (condition != null || !isBuffered()) {
            return null;
        }
        long values = 0;
        long bound = descending ? Long.MAX_VALUE : Long.MIN_VALUE;
        for (int index : bestFirst(column, descending, true, Long.MAX_VALUE)) {
            ChunkStatistics known = source.statistics(morsels.get(index).rowGroup, column);
            if (!known.bounded() || known.nulls() == ChunkStatistics.UNKNOWN) {
                return null;
            }
            values += morsels.get(index).from == 0 ? known.rows() - known.nulls() : 0;
            bound = descending ? Math.min(bound, known.min()) : Math.max(bound, known.top());
            if (values >= count) {
                return descending ? new ValueRange(bound, Long.MAX_VALUE) : new ValueRange(Long.MIN_VALUE, bound);
            }
        }
        return null;
    }

    /** Throws if a file that is still being read has changed. No other thread is at work. */
    public void confirm() {
        cursors.forEach(ScanCursor::confirm);
    }

    void opened(ScanCursor cursor) {
        cursors.add(cursor);
    }

    void closed(ScanCursor cursor) {
        cursors.remove(cursor);
    }

    public void closeCursors() {
        cursors.forEach(ScanCursor::close);
    }

    private void close() {
        try (source) {
            closeCursors();
        }
    }
}
