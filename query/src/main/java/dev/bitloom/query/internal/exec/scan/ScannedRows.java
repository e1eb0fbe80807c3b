package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a source that pass a filter.
 *
 * @param output the columns that later steps read
 * @param firstRows no more rows than these will be read
 */
public record ScannedRows(SharedScan scan, BitSet output, long firstRows, QueryRun run) implements Relation {

    @Override
    public int morsels() {
        return scan.morsels();
    }

    @Override
    public Reading reader() {
        return new Reading(this);
    }

    @Override
    public ValueProperties facts(int column) {
        return scan.facts(column);
    }

    @Override
    public long estimateRows() {
        return scan.estimateRows();
    }

    @Override
    public boolean isBuffered() {
        return scan.isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        scan.mergeDictionaries(column);
    }

    @Override
    public ChunkStatistics statistics(int morsel, int column) {
        return scan.statistics(morsel, column);
    }

    @Override
    public int[] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return scan.bestFirst(column, descending, nullsFirst, count);
    }

    @Override
    public @Nullable ValueRange rangeOfFirst(int column, boolean descending, long count) {
        return scan.rangeOfFirst(column, descending, count);
    }

    public static final class Reading implements Reader {
        public final ScanCursor cursor;
        private final ScannedRows relation;
        private final Account account;
        private final Queue<Batch> ahead = new ArrayDeque<>();
        private final BatchFrame frame = new BatchFrame(0);

        private Reading(ScannedRows relation) {
            this.relation = relation;
            cursor = new ScanCursor(relation.scan);
            account = relation.run.memory().account();
        }

        @Override
        public void open(int morsel) {
            ahead.clear();
            if (cursor.enter(morsel)) {
                cursor.advance();
            }
        }

        @Override
        public @Nullable EvaluationFrame next() {
            Batch early = ahead.poll();
            return early != null ? frame.show(early.rows(), early.columns()) : read();
        }

        private @Nullable EvaluationFrame read() {
            EvaluationFrame block = cursor.nextInSlice();
            return block == null && cursor.advance() ? cursor.nextInSlice() : block;
        }

        @Override
        public void readAhead() {
            long most = relation.run.allowance(Allowance.READ_AHEAD);
            long bytes = 0;
            long rows = 0;
            for (EvaluationFrame block;
                    bytes < most && rows < relation.firstRows && (block = read()) != null;
                    rows += block.rows()) {
                Values[] copies = new Values[relation.output.length()];
                for (int i = relation.output.nextSetBit(0); i >= 0; i = relation.output.nextSetBit(i + 1)) {
                    copies[i] = block.column(i).emptyLike();
                    copies[i].append(block.column(i), 0, block.rows());
                    bytes += copies[i].sizeInBytes();
                }
                ahead.add(new Batch(block.rows(), copies));
                bytes += 64 + 4L * copies.length;
                account.hold(bytes);
            }
        }

        @Override
        public void narrow(int column, ValueRange range, boolean nulls) {
            cursor.narrow(column, range, nulls);
        }

        @Override
        public void close() {
            cursor.confirm();
            account.hold(0);
            cursor.close();
        }
    }
}
