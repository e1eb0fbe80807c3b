package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import org.jspecify.annotations.Nullable;

/** A reader that makes its blocks of those of another, morsel for morsel. It may itself be the block that it gives. */
public abstract class ForwardingReader extends EvaluationFrame implements Relation.Reader {
    protected final Relation.Reader source;
    /** The source's current block. Columns are its own unless a subclass says otherwise. */
    protected EvaluationFrame block = this;

    protected ForwardingReader(Relation.Reader source) {
        this.source = source;
    }

    @Override
    public void open(int morsel) {
        source.open(morsel);
    }

    /** Gives this as a block with the rows of the source's next one. */
    @Override
    public @Nullable EvaluationFrame next() {
        EvaluationFrame next = source.next();
        if (next == null) {
            return null;
        }
        block = next;
        begin(next.rows());
        return this;
    }

    @Override
    public Values column(int index) {
        return block.column(index);
    }

    @Override
    public void close() {
        source.close();
    }
}
