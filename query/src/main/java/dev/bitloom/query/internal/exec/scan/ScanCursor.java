package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.FloatChunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.ScanCounters;
import dev.bitloom.query.internal.aggregate.state.Accumulator;
import dev.bitloom.query.internal.aggregate.state.EncodedSelection;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Account;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread's place in a source: a slice of a row group, and the rows of it that the filter keeps. */
public final class ScanCursor implements AutoCloseable {
    private static final int CHEAP_CONDITION = 12;

    private static final int WORDS = Bitmaps.words(Snapshot.MAX_ROWS) + 2;
    private static final int[] NO_COLUMNS = {};
    // Checking floats and strings against their bounds takes a pass, so only this many rows are checked without need.
    private static final int SAMPLED_ROWS = 1 << 15;

    final Scratch scratch = new Scratch();
    final ScanCounters counters;
    final SharedScan scan;
    private final RowGroupReader reader;
    private final Account account;
    private final Account overhead;
    private final boolean buffered;
    private final long[] selection = new long[WORDS];
    private final long[] valid = new long[WORDS];
    private final SelectedBlocks output;
    private final SelectedBlocks tested;
    private final DecodedChunk decoded = new DecodedChunk();
    private final ExprCompiler compiler = new ExprCompiler();
    private final Map<Expr, Evaluator> evaluators = new IdentityHashMap<>();
    private final Map<Object, Object> notes = new IdentityHashMap<>();
    private final @Nullable Chunk[] chunks;
    private final @Nullable ChunkStatistics[] ofGroup;
    private @Nullable EncodedSelection summarised;

    private SharedScan.Morsel morsel = new SharedScan.Morsel(0, 0, 0);
    // NONE also once the last slice has been passed.
    private StatisticsVerdict verdict = StatisticsVerdict.NONE;
    private int[] guides = NO_COLUMNS;
    private int rows;
    private int selected;
    // The rows of the earlier slices of which a column was read.
    private long rowsPassed;
    private boolean sliceRead;

    private int boundColumn = -1;
    private ValueRange bound = ValueRange.ALL;
    private boolean boundNulls;

    public ScanCursor(SharedScan scan) {
        this(scan, scan.counters);
    }

    ScanCursor(SharedScan scan, ScanCounters counters) {
        this.scan = scan;
        this.counters = counters;
        buffered = scan.isBuffered();
        account = scan.run.memory().account();
        overhead = scan.run.memory().overheadAccount();
        overhead.hold(scan.cursorBytes);
        chunks = new Chunk[scan.schema().size()];
        ofGroup = new ChunkStatistics[chunks.length];
        output = new SelectedBlocks(this, true);
        tested = new SelectedBlocks(this, false);
        reader = scan.source.reader();
        scan.opened(this);
    }

    /** About what a cursor and the operators above it take: selections, a decoded chunk, and a few blocks of each column. */
    static long bufferBytes(long rows, int columns) {
        return 4L * WORDS * Long.BYTES
                + Math.min(rows, Snapshot.MAX_ROWS) * Long.BYTES
                + Math.min(rows, EvaluationFrame.BLOCK) * 3 * Long.BYTES * columns;
    }

    /**
     * From the next slice on, rows may be left out unless a column is in a range, or is null when {@code nulls}. The
     * range is of the words of {@link ChunkStatistics}, and adds to earlier ones, which were of the same column.
     */
    public void narrow(int column, ValueRange range, boolean nulls) {
        boundColumn = column;
        bound = new ValueRange(Math.max(bound.min(), range.min()), Math.min(bound.max(), range.max()));
        boundNulls = nulls;
    }

    /** Lets the rows of each block come in any order, which makes it quicker to drop those not selected. */
    public void allowAnyOrder() {
        output.allowAnyOrder();
    }

    /** Moves to just before the first slice of a morsel. Returns false if none of its rows can be kept. */
    public boolean enter(int index) {
        moveTo(scan.morsel(index));
        Condition condition = scan.condition;
        if (verdict == StatisticsVerdict.SOME && buffered && condition != null && isRuledOut(condition)) {
            verdict = StatisticsVerdict.NONE;
        }
        if (verdict == StatisticsVerdict.NONE && morsel.from() == 0) {
            counters.rowGroupsSkipped.increment();
        }
        guides = verdict == StatisticsVerdict.SOME ? scan.tested : NO_COLUMNS;
        if (boundColumn >= 0 && buffered) {
            guides = Arrays.copyOf(guides, guides.length + 1);
            guides[guides.length - 1] = boundColumn;
        }
        return verdict != StatisticsVerdict.NONE;
    }

    /** Moves to a row group, and tells whether its statistics allow that some row is kept. */
    boolean mayMatter(int rowGroup) {
        moveTo(new SharedScan.Morsel(rowGroup, 0, scan.source.rows(rowGroup)));
        return verdict != StatisticsVerdict.NONE;
    }

    private void moveTo(SharedScan.Morsel next) {
        checkpoint();
        morsel = next;
        Arrays.fill(ofGroup, null);
        leaveSlice();
        reader.open(next.rowGroup(), next.from(), next.to());
        verdict = StatisticsVerdict.SOME;
        verdict = decide();
    }

    private boolean isRuledOut(Condition condition) {
        return LookupPruning.findNothing(condition.expr(), reader) || condition.isRuledOutByDictionary(this);
    }

    private void leaveSlice() {
        Arrays.fill(chunks, null);
        rowsPassed += sliceRead ? rows : 0;
        sliceRead = false;
        decoded.forget();
        summarised = null;
        rows = 0;
        selected = 0;
        output.start(selection, 0, true);
    }

    private StatisticsVerdict decide() {
        Condition condition = scan.condition;
        return outOfBound()
                ? StatisticsVerdict.NONE
                : condition == null || verdict == StatisticsVerdict.ALL
                        ? StatisticsVerdict.ALL
                        : condition.decide(this);
    }

    /** Moves to the morsel's next slice in which the filter keeps a row, if there is one. */
    public boolean advance() {
        do {
            leaveSlice();
            rows = verdict == StatisticsVerdict.NONE ? 0 : reader.next(guides);
            if (rows == 0) {
                verdict = StatisticsVerdict.NONE;
                return false;
            }
            filter(buffered ? decide() : verdict);
            checkpoint();
        } while (selected == 0);
        output.start(selection, rows, true);
        return true;
    }

    /** The share of the rows in the first slice of a morsel that the filter keeps. */
    double sample(int index) {
        rows = enter(index) ? reader.next(guides) : 0;
        StatisticsVerdict ofSlice = rows == 0 ? StatisticsVerdict.NONE : buffered ? decide() : verdict;
        if (ofSlice != StatisticsVerdict.SOME || scan.condition == null) {
            return ofSlice == StatisticsVerdict.NONE ? 0 : 1;
        }
        // In a long slice it is enough to sample one stretch of rows in every few. That can miss a range of a sorted
        // column, so a condition that costs little on packed values sees all.
        boolean whole = words() <= 64 || scan.condition.cost() <= CHEAP_CONDITION;
        Bitmaps.fill(selection, rows);
        for (int word = 0; word < words(); word++) {
            selection[word] &= whole || word % 128 < 8 ? -1 : 0;
        }
        int tried = Bitmaps.count(selection, 0, words());
        scan.condition.apply(this, selection);
        return (double) Bitmaps.count(selection, 0, words()) / tried;
    }

    private void filter(StatisticsVerdict ofSlice) {
        if (ofSlice != StatisticsVerdict.NONE) {
            Bitmaps.fill(selection, rows);
            applyBound();
            if (scan.condition != null && ofSlice == StatisticsVerdict.SOME) {
                scan.condition.apply(this, selection);
            }
            selected = Bitmaps.count(selection, 0, words());
            counters.rows.add(selected);
        }
    }

    private boolean isBounded() {
        return boundColumn >= 0 && (!boundNulls || statistics(boundColumn).noNulls());
    }

    private boolean outOfBound() {
        if (!isBounded()) {
            return false;
        }
        ChunkStatistics known = statistics(boundColumn);
        boolean nanMatters = known.nan() && known.top() <= bound.max();
        return known.onlyNulls()
                || (known.bounded() && !nanMatters && (known.max() < bound.min() || known.min() > bound.max()));
    }

    private void applyBound() {
        if (!isBounded()) {
            return;
        }
        if (chunk(boundColumn) instanceof IntChunk ints && !ints.wide()) {
            IntSetFilter.range(this, ints, bound.min(), bound.max(), selection);
        } else if (chunk(boundColumn) instanceof FloatChunk floats) {
            RangeCondition.filter(this, floats, bound.min(), bound.max(), selection);
        }
    }

    /** The slice's next block of the rows that were kept, or null. */
    public @Nullable EvaluationFrame nextInSlice() {
        return output.next() ? output : null;
    }

    /** How many rows of the slice were kept. */
    public int selected() {
        return selected;
    }

    /** Whether every row of the row group will be kept, by this cursor or by those that share the group with it. */
    public boolean keepsRowGroup() {
        return verdict == StatisticsVerdict.ALL && boundColumn < 0;
    }

    /** True for exactly one of the cursors that share a row group. */
    public boolean startsRowGroup() {
        return morsel.from() == 0;
    }

    public long morselRows() {
        return morsel.to() - morsel.from();
    }

    /** Notes that statistics have answered for some chunks, or for all, so that no slice will be visited. */
    public void countAnswered(int chunkCount, boolean all) {
        counters.aggregatedPacked.add(chunkCount);
        counters.rows.add(all && keepsRowGroup() ? morselRows() : 0);
    }

    /** Adds the kept values of a column to group 0 of an accumulator without decoding them, or declines. */
    public boolean addPacked(int column, Accumulator accumulator) {
        if (selected * SelectedBlocks.SPARSE < rows / 2) {
            return false;
        }
        Chunk chunk = chunk(column);
        if (summarised == null || !summarised.isOf(chunk)) {
            long[] kept = selection;
            if (chunk.nullCount() > 0) {
                chunk.validity(valid);
                Bitmaps.and(valid, selection, words());
                kept = valid;
            }
            summarised = new EncodedSelection(
                    chunk, kept, kept == valid ? Bitmaps.count(valid, 0, words()) : selected, scratch);
        }
        boolean done = summarised.isEmpty() || accumulator.addPacked(summarised);
        if (done) {
            counters.aggregatedPacked.increment();
        }
        return done;
    }

    /** What is known of the slice without reading it, or before the first slice of the row group. */
    public ChunkStatistics statistics(int column) {
        ChunkStatistics known = rows > 0 && buffered ? reader.sliceStatistics(column) : null;
        known = known == null ? ofGroup[column] : known;
        if (known == null) {
            known = scan.source.statistics(morsel.rowGroup(), column);
            ofGroup[column] = known;
        }
        return known;
    }

    /** Reads the column of the slice, if that has not been done. */
    Chunk chunk(int column) {
        Chunk chunk = chunks[column];
        if (chunk == null) {
            chunk = reader.chunk(column, selection);
            chunks[column] = chunk;
            account.hold(reader.sizeInBytes());
            sliceRead = true;
            // If the filter kept rows without reading one of its columns, it relied on that column's bounds.
            if (buffered
                    && (rowsPassed < SAMPLED_ROWS || (selected > 0 && Arrays.binarySearch(scan.tested, column) >= 0))) {
                reader.checkBounds(column, chunk);
            }
        }
        return decoded.isOf(chunk) ? decoded : chunk;
    }

    /** For a condition that has read a column and decides by its bounds all the same. */
    void checkBounds(int column) {
        reader.checkBounds(column, chunk(column));
    }

    /** About how much text decoding a row copies, in all columns or in the filter's. A file's slices are bounded already. */
    long copiedBytes(boolean all) {
        long bytes = 0;
        for (int column : buffered ? NO_COLUMNS : scan.texts) {
            bytes += all || Arrays.binarySearch(scan.tested, column) >= 0
                    ? ((BytesChunk) chunk(column)).meanCopiedBytes()
                    : 0;
        }
        return bytes;
    }

    /** The chunk, if it costs nothing to get. */
    @Nullable
    Chunk residentChunk(int column) {
        return buffered ? null : chunk(column);
    }

    /** Reads the dictionary that covers the whole row group, if there is one. */
    @Nullable
    Dictionary dictionary(int column) {
        Dictionary dictionary = reader.dictionary(column);
        account.hold(reader.sizeInBytes());
        return dictionary;
    }

    /** What a condition keeps for this thread alone. */
    <T> T note(Condition owner, Class<T> type, Supplier<T> maker) {
        return type.cast(notes.computeIfAbsent(owner, _ -> maker.get()));
    }

    void checkpoint() {
        scan.run.checkpoint();
    }

    int rowGroup() {
        return morsel.rowGroup();
    }

    int rows() {
        return rows;
    }

    int words() {
        return Bitmaps.words(rows);
    }

    /** Decodes a whole chunk, which then stands in for it until another is decoded. */
    IntChunk decode(IntChunk chunk) {
        if (!decoded.isOf(chunk)) {
            counters.decoded.increment();
            decoded.load(chunk, scratch);
        }
        return decoded;
    }

    Evaluator evaluator(Expr expr) {
        return evaluators.computeIfAbsent(expr, compiler::compile);
    }

    /** The blocks of a selection that a condition is about to refine. */
    SelectedBlocks testing(long[] rowsToTest, boolean exact) {
        tested.start(rowsToTest, rows, exact);
        return tested;
    }

    /** Throws if what has been read may be wrong, because its file has changed. */
    public void confirm() {
        reader.confirm();
    }

    /** Frees the reader's buffers. The run's end does this too. */
    @Override
    public void close() {
        scan.closed(this);
        account.hold(0);
        overhead.hold(0);
        reader.close();
    }
}
