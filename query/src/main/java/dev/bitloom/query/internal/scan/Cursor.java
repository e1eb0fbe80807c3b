package dev.bitloom.query.internal.scan;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.FloatChunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.query.internal.aggregate.Accumulator;
import dev.bitloom.query.internal.aggregate.Selected;
import dev.bitloom.query.internal.expr.Compiler;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Frame;
import dev.bitloom.query.internal.expr.Range;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thread's place in a table: a row group, and the rows of it that the filter keeps. */
public final class Cursor {
    private static final int WORDS = Bitmaps.words(Snapshot.MAX_ROWS) + 2;

    final Scratch scratch = new Scratch();
    final Tally tally;
    private final TableSource table;
    private final long[] selection = new long[WORDS];
    private final long[] valid = new long[WORDS];
    private final Blocks output;
    private final Blocks tested;
    private final DecodedChunk decoded = new DecodedChunk();
    private final Compiler compiler = new Compiler();
    private final Map<Expr, Evaluator> evaluators = new IdentityHashMap<>();
    private @Nullable Selected summarised;
    private int rowGroup;
    private int rows;
    private int selected;
    private int boundColumn = -1;
    private Range bound = Range.ALL;
    private boolean boundNulls;

    public Cursor(TableSource table) {
        this.table = table;
        tally = table.tally;
        output = new Blocks(this, table.schema());
        tested = new Blocks(this, table.schema());
    }

    /**
     * From the next row group on, rows may be left out unless a column is in a range, or is null when {@code nulls}.
     * The range is of integers, of the sortable words of doubles, or of the prefixes of strings.
     */
    public void narrow(int column, Range range, boolean nulls) {
        boundColumn = column;
        bound = range;
        boundNulls = nulls;
    }

    /** Lets the rows of each block come in any order, which makes it quicker to drop those not selected. */
    public void allowAnyOrder() {
        output.allowAnyOrder();
    }

    /** Moves to a row group and filters it. */
    public void open(int group) {
        checkpoint();
        rowGroup = group;
        decoded.forget();
        summarised = null;
        rows = table.snapshot.rows(group);
        Condition condition = table.condition;
        Verdict verdict = outOfBound() ? Verdict.NONE : condition == null ? Verdict.ALL : condition.decide(this);
        if (verdict == Verdict.NONE) {
            tally.skipped.increment();
            selected = 0;
        } else {
            Bitmaps.fill(selection, rows);
            applyBound();
            if (condition != null && verdict == Verdict.SOME) {
                condition.apply(this, selection);
            }
            selected = Bitmaps.count(selection, 0, words());
            tally.rows.add(selected);
        }
        output.start(selection, selected == 0 ? 0 : rows, true);
    }

    private boolean outOfBound() {
        if (boundColumn < 0 || (boundNulls && chunk(boundColumn).nullCount() > 0)) {
            return false;
        }
        return switch (chunk(boundColumn)) {
            case IntChunk ints when !ints.wide() -> misses(ints.min(), ints.max());
            case FloatChunk floats -> misses(Doubles.sortable(floats.min()), Doubles.sortable(floats.max()));
            case BytesChunk bytes -> misses(bytes.minPrefix(), bytes.maxPrefix());
            default -> false;
        };
    }

    private boolean misses(long min, long max) {
        return max < bound.min() || min > bound.max();
    }

    private void applyBound() {
        if (boundColumn < 0 || (boundNulls && chunk(boundColumn).nullCount() > 0)) {
            return;
        }
        if (chunk(boundColumn) instanceof IntChunk ints && !ints.wide()) {
            Membership.range(this, ints, bound.min(), bound.max(), selection);
        } else if (chunk(boundColumn) instanceof FloatChunk floats) {
            InRanges.filter(this, floats, bound.min(), bound.max(), selection);
        }
    }

    /** The next block of the rows that were kept, or null. */
    public @Nullable Frame next() {
        return output.next() ? output : null;
    }

    /** How many rows were kept. */
    public int selected() {
        return selected;
    }

    /** Adds the kept values of a column to group 0 of an accumulator without decoding them, or declines. */
    public boolean addPacked(int column, Accumulator accumulator) {
        Chunk chunk = chunk(column);
        if (selected * Blocks.SPARSE < rows / 2) {
            return false;
        }
        if (summarised == null || !summarised.isOf(chunk)) {
            long[] kept = selection;
            if (chunk.nullCount() > 0) {
                chunk.validity(valid);
                Bitmaps.and(valid, selection, words());
                kept = valid;
            }
            summarised =
                    new Selected(chunk, kept, kept == valid ? Bitmaps.count(valid, 0, words()) : selected, scratch);
        }
        boolean done = summarised.isEmpty() || accumulator.addPacked(summarised);
        if (done) {
            tally.summarised.increment();
        }
        return done;
    }

    void checkpoint() {
        table.run.checkpoint();
    }

    int rowGroup() {
        return rowGroup;
    }

    int rows() {
        return rows;
    }

    int words() {
        return Bitmaps.words(rows);
    }

    Chunk chunk(int column) {
        Chunk chunk = table.chunk(rowGroup, column);
        return decoded.isOf(chunk) ? decoded : chunk;
    }

    /** Decodes a whole chunk, which then stands in for it until another is decoded. */
    IntChunk decode(IntChunk chunk) {
        if (!decoded.isOf(chunk)) {
            tally.decoded.increment();
            decoded.load(chunk, scratch);
        }
        return decoded;
    }

    Evaluator evaluator(Expr expr) {
        return evaluators.computeIfAbsent(expr, compiler::compile);
    }

    /** The blocks of a selection that a condition is about to refine. */
    Blocks testing(long[] rowsToTest, boolean exact) {
        tested.start(rowsToTest, rows, exact);
        return tested;
    }
}
