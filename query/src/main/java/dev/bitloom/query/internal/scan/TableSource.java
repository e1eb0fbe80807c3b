package dev.bitloom.query.internal.scan;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.FloatChunk;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.Facts;
import dev.bitloom.query.internal.expr.Range;
import dev.bitloom.query.internal.run.Run;
import dev.bitloom.table.Schema;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run's view of a table and of the filter on it. Threads share it, each with a cursor of its own. */
public final class TableSource {
    final Snapshot snapshot;
    final Run run;
    final Tally tally;
    final @Nullable Condition condition;
    private final Schema schema;
    private final IntUnaryOperator stored;
    private final Map<Integer, Facts> facts = new ConcurrentHashMap<>();

    /** The function gives the place in the snapshot of each column of the schema that will be read. */
    public TableSource(Snapshot snapshot, Schema schema, IntUnaryOperator stored, Expr filter, Run run, Tally tally) {
        this.snapshot = snapshot;
        this.schema = schema;
        this.stored = stored;
        this.run = run;
        this.tally = tally;
        tally.rowGroups = snapshot.rowGroups();
        condition = filter.equals(Expr.TRUE) ? null : new Conditions(this).of(filter);
    }

    public int rowGroups() {
        return snapshot.rowGroups();
    }

    Schema schema() {
        return schema;
    }

    Chunk chunk(int rowGroup, int column) {
        return snapshot.chunk(rowGroup, stored.applyAsInt(column));
    }

    boolean startsCoded(int column) {
        return rowGroups() > 0 && ((BytesChunk) chunk(0, column)).dictionary() != null;
    }

    public Facts facts(int column) {
        return facts.computeIfAbsent(column, this::gatherFacts);
    }

    private Facts gatherFacts(int column) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        boolean narrow = Values.of(schema.column(column).type()) instanceof Ints;
        boolean nullable = false;
        boolean shared = true;
        Dictionary dictionary = null;
        for (int group = 0; group < rowGroups(); group++) {
            Chunk chunk = chunk(group, column);
            nullable |= chunk.nullCount() > 0;
            if (chunk.nullCount() == chunk.rows()) {
                continue;
            }
            if (chunk instanceof IntChunk ints) {
                narrow &= !ints.wide();
                min = narrow ? Math.min(min, ints.min()) : min;
                max = narrow ? Math.max(max, ints.max()) : max;
            } else if (chunk instanceof BytesChunk bytes) {
                shared &= bytes.dictionary() != null && (dictionary == null || dictionary == bytes.dictionary());
                dictionary = bytes.dictionary();
            }
        }
        return new Facts(
                !narrow ? null : min > max ? new Range(0, 0) : new Range(min, max),
                nullable,
                shared ? dictionary : null);
    }

    /** The row groups, with those first whose statistics promise the first rows of a sort by a column. */
    public int[] bestFirst(int column, boolean descending) {
        long[] ranks = new long[rowGroups()];
        Integer[] groups = new Integer[ranks.length];
        for (int group = 0; group < ranks.length; group++) {
            groups[group] = group;
            ranks[group] = switch (chunk(group, column)) {
                case IntChunk ints when !ints.wide() -> descending ? ~ints.max() : ints.min();
                case FloatChunk floats -> descending ? ~Doubles.sortable(floats.max()) : Doubles.sortable(floats.min());
                case BytesChunk bytes -> descending ? ~bytes.maxPrefix() : bytes.minPrefix();
                default -> 0;
            };
        }
        Arrays.sort(groups, (a, b) -> Long.compare(ranks[a], ranks[b]));
        int[] order = new int[groups.length];
        Arrays.setAll(order, i -> groups[i]);
        return order;
    }
}
