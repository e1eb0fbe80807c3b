package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.query.internal.expr.ValueProperties;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The result of a step, with the memory that it takes until it is {@linkplain #release released}. */
public final class HeldRows implements Relation {
    private final IntFunction<ValueProperties> facts;
    private @Nullable Relation rows;
    private @Nullable Runnable freeing;

    /** The columns' properties are still asked for after the release, so {@code facts} must not refer to the rows. */
    public HeldRows(Relation rows, IntFunction<ValueProperties> facts, Runnable freeing) {
        this.rows = rows;
        this.facts = facts;
        this.freeing = freeing;
    }

    private Relation rows() {
        return Objects.requireNonNull(rows);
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
    public ValueProperties facts(int column) {
        return facts.apply(column);
    }

    @Override
    public long estimateRows() {
        return rows().estimateRows();
    }

    @Override
    public boolean isBuffered() {
        return rows().isBuffered();
    }

    @Override
    public void release() {
        Runnable action = freeing;
        rows = null;
        freeing = null;
        if (action != null) {
            action.run();
        }
    }
}
