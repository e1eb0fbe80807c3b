package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.memory.MemoryScope;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The life cycle of every step whose rows another step reads to the end.
 *
 * <ol>
 *   <li>It opens when the step above is about to read it. Its accounts and stores, and those of its inputs, go into one scope.
 *   <li>It reserves memory through those accounts, and the budget may have its stores spill at any time.
 *   <li>Once it has been read it is {@linkplain #release released}, which frees the whole scope.
 * </ol>
 */
public final class Operator implements Relation {
    private static final ValueProperties UNKNOWN = new ValueProperties(null, true, null);

    private final MemoryScope scope;
    private final BitSet needed;
    private final QueryRun run;
    private @Nullable Relation rows;
    private @Nullable ValueProperties[] lastFacts = {};

    /** Only the needed columns will be read. */
    public Operator(BitSet needed, QueryRun run, Supplier<Relation> opening) {
        this.needed = needed;
        this.run = run;
        scope = run.memory().inputScope();
        rows = run.memory().within(scope, opening);
    }

    private Relation rows() {
        return Objects.requireNonNull(rows);
    }

    /** Says that the rows will not be read again. Only {@link #facts} may still be called. */
    public void release() {
        // Facts are worked out on demand, from structures that would stay on the heap for that alone.
        if (rows != null && run.memory().heldBy(scope) > 0) {
            lastFacts = new ValueProperties[needed.length()];
            for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
                lastFacts[column] = rows().facts(column);
            }
            rows = null;
        }
        run.memory().release(scope);
    }

    /**
     * The same rows, moved out of hash tables and into pages that can spill if the run holds too much. That is for the inputs
     * of a union, which are all opened before any is read.
     *
     * @param first no more rows than these will be read
     */
    public Relation setAside(List<DataType> types, long first) {
        long allowed = run.allowance(Allowance.FINISHED_INPUTS);
        return run.memory().heldBy(scope) <= allowed / 64 || run.memory().hasRoom(2 * allowed)
                ? rows()
                : stored(types, first);
    }

    /** Reads the first rows into pages, and releases this. */
    public Relation stored(List<DataType> types, long first) {
        Relation wanted = first == Long.MAX_VALUE ? this : new LimitedRows(this, 0, first, types, needed, run);
        CarriedColumns carried = new CarriedColumns(wanted, types, List.of(), needed);
        Relation stored = new StoredRows(carried.store(run), carried);
        release();
        return stored;
    }

    /** Reads a result of one row as constants, and releases this. */
    public List<Expr> onlyRow(List<DataType> types) {
        OrderedBlockReader reader = new OrderedBlockReader(this, run);
        EvaluationFrame row = Objects.requireNonNull(reader.next());
        List<Expr> constants = new ArrayList<>();
        for (DataType type : types) {
            Values value = Values.of(type);
            value.append(row.column(constants.size()), 0, 1);
            constants.add(Expr.constant(type, value, false));
        }
        reader.close();
        release();
        return constants;
    }

    @Override
    public ValueProperties facts(int column) {
        return rows != null
                ? rows.facts(column)
                : Objects.requireNonNullElse(column < lastFacts.length ? lastFacts[column] : null, UNKNOWN);
    }

    @Override
    public int morsels() {
        return rows().morsels();
    }

    @Override
    public Reader reader() {
        return rows().reader();
    }

    @Override
    public long estimateRows() {
        return rows().estimateRows();
    }

    @Override
    public long rowsIn(int morsel) {
        return rows().rowsIn(morsel);
    }

    @Override
    public int @Nullable [] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return rows().bestFirst(column, descending, nullsFirst, count);
    }

    @Override
    public @Nullable ChunkStatistics statistics(int morsel, int column) {
        return rows().statistics(morsel, column);
    }

    @Override
    public @Nullable ValueRange rangeOfFirst(int column, boolean descending, long count) {
        return rows().rangeOfFirst(column, descending, count);
    }

    @Override
    public boolean isBuffered() {
        return rows().isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        rows().mergeDictionaries(column);
    }
}
