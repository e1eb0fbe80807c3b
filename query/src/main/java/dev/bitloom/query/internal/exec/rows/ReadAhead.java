package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A reader whose next blocks one thread can compute, within a bound on memory, for another to take. */
final class ReadAhead {
    private static final long BATCH_BYTES = 1 << 20;

    private final Relation.Reader source;
    private final BitSet needed;
    private final QueryRun run;
    private final Account account;
    // The buffers are used again for the next morsel, because memory that is new to the heap is slow to touch.
    private final List<Values[]> buffers = new ArrayList<>();
    private final Queue<Batch> ahead = new ArrayDeque<>();
    private final BatchFrame frame = new BatchFrame(0);
    private @Nullable EvaluationFrame uncopied;
    // A failure counts only once the rows before it have been taken.
    private @Nullable BitloomException failure;
    private boolean ended;

    ReadAhead(Relation.Reader source, BitSet needed, QueryRun run) {
        this.source = source;
        this.needed = needed;
        this.run = run;
        account = run.memory().account();
    }

    /** Opens a morsel, and computes the needed columns of up to so many of its rows. */
    void open(int morsel, long rows) {
        ended = false;
        try {
            source.open(morsel);
            long most = rows == 0 ? 0 : run.allowance(Allowance.READ_AHEAD);
            for (long bytes = 0, count = 0; bytes < most && count < rows && !ended && uncopied == null; ) {
                EvaluationFrame block = source.next();
                ended = block == null;
                bytes += block == null ? 0 : keep(block, Math.min(most, BATCH_BYTES));
                count += block == null ? 0 : block.rows();
                account.hold(Math.max(account.bytes(), bytes));
            }
        } catch (BitloomException thrown) {
            failure = thrown;
        }
    }

    private long keep(EvaluationFrame block, long most) {
        long content = 0;
        for (int i = needed.nextSetBit(0); i >= 0; i = needed.nextSetBit(i + 1)) {
            content += Lists.contentBytes(block.column(i), 0, block.rows());
        }
        if (content > most) {
            uncopied = block;
            return 0;
        }
        if (buffers.size() == ahead.size()) {
            buffers.add(new Values[needed.length()]);
        }
        Values[] copies = buffers.get(ahead.size());
        long bytes = 64 + 4L * copies.length;
        for (int i = needed.nextSetBit(0); i >= 0; i = needed.nextSetBit(i + 1)) {
            copies[i] = copies[i] == null ? block.column(i).emptyLike() : copies[i];
            copies[i].clear();
            copies[i].append(block.column(i), 0, block.rows());
            bytes += copies[i].sizeInBytes();
        }
        ahead.add(new Batch(block.rows(), copies));
        return bytes;
    }

    @Nullable
    EvaluationFrame next() {
        if (ahead.poll() instanceof Batch early) {
            run.checkpoint();
            return frame.show(early.rows(), early.columns());
        }
        if (failure != null) {
            throw failure;
        }
        EvaluationFrame block = uncopied;
        uncopied = null;
        return block != null || ended ? block : source.next();
    }

    void close() {
        source.close();
        account.hold(0);
    }
}
