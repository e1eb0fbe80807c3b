package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.DataType;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The build side of a join in memory, with what finds its rows. */
final class BuildSide {
    private static final int FEW_MATCHES = 8;
    private static final AtomicLong NAMES = new AtomicLong();

    final BuildColumns columns;
    final JoinTable table;
    final @Nullable RangeIndex ranges;
    /** The number of a probe row's key. As an expression, it looks a dictionary column up once for each entry and not each row. */
    final Expr search;

    /** It is {@code whole} unless it is one partition. */
    BuildSide(JoinSides sides, SpillableRows buildInput, Account account, boolean whole, QueryRun run) {
        account.hold(buildInput.bytes() + (sides.ranges().build().isEmpty() ? 32 : 80) * buildInput.rows());
        Batch build = whole ? buildInput.gatherOnAllThreads() : buildInput.gather();
        columns = new BuildColumns(build, sides.build(), whole);
        table = new JoinTable(
                Arrays.copyOf(build.columns(), sides.keyCount()),
                build.rows(),
                sides.keys().withNulls(),
                run);
        ranges = table.rows == null
                        || table.starts == null
                        || sides.ranges().build().isEmpty()
                        || !hasLongRuns(table.starts)
                ? null
                : new RangeIndex(
                        sides.ranges(),
                        Arrays.copyOfRange(build.columns(), sides.keyCount(), sides.build().keyCount),
                        table.rows,
                        table.starts,
                        table.index.limit,
                        run);
        account.hold(build.sizeInBytes() + table.sizeInBytes() + (ranges == null ? 0 : ranges.sizeInBytes()));
        JoinKeyIndex index = table.index;
        FunctionKernel kernel = new FunctionKernel() {
            @Override
            public FunctionKernel forThread() {
                return index.lookUp();
            }

            @Override
            public void apply(Values[] in, Values out) {
                forThread().apply(in, out);
            }
        };
        search = Expr.call(
                new Operation("matches_" + NAMES.incrementAndGet(), kernel, Operation.SEES_NULLS),
                DataType.INT64,
                sides.probeKeys());
    }

    /** Whether some key has enough rows that searching among them could repay sorting them. */
    private boolean hasLongRuns(int[] starts) {
        for (int key = 0; key < table.index.limit; key++) {
            if (starts[key + 1] - starts[key] > FEW_MATCHES) {
                return true;
            }
        }
        return false;
    }

    int rows() {
        return columns.rows.rows();
    }
}
