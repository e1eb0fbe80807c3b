package dev.bitloom.query.internal.exec.window;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.exec.rows.BlockSplitter;
import dev.bitloom.query.internal.exec.rows.ForwardingReader;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.SubFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.hash.DirectKeyIndex;
import dev.bitloom.query.internal.hash.KeyIndex;
import dev.bitloom.query.internal.hash.KeyLayout;
import dev.bitloom.query.internal.hash.RowKeyIndex;
import dev.bitloom.query.internal.hash.WordKeyIndex;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Before a window of which only the first rows of each partition are wanted, drops those that a reader has already
 * seen enough others beat on the first sort key.
 */
record WindowTopNFilter(Relation input, Plan.Window window, KeyLayout layout, QueryRun run) implements Relation {
    private static final int MAX_KEPT = 128;

    static Relation of(Relation input, Plan.Window window, QueryRun run) {
        return window.keep() > MAX_KEPT || window.keep() == 0 || window.order().isEmpty()
                ? input
                : new WindowTopNFilter(input, window, new KeyLayout(window.partition(), input::facts, _ -> null), run);
    }

    @Override
    public int morsels() {
        return input.morsels();
    }

    @Override
    public ValueProperties facts(int column) {
        return input.facts(column);
    }

    @Override
    public long estimateRows() {
        return input.estimateRows();
    }

    @Override
    public Reader reader() {
        ExprCompiler compiler = new ExprCompiler();
        List<Expr> keys = new ArrayList<>(window.partition());
        keys.add(window.order().getFirst());
        return new Sifting(
                BlockSplitter.around(
                        input.reader(), keys, compiler, window.input().types()),
                compiler);
    }

    private final class Sifting extends ForwardingReader {
        private final Function<EvaluationFrame, Values[]> partitions;
        private final Evaluator key;
        private final int keep = (int) window.keep();
        private final long allowance = run.allowance(Allowance.TOP_ROWS);
        private final KeyIndex index = layout.slots() <= allowance / 8 / keep
                ? new DirectKeyIndex((int) layout.slots())
                : layout.oneWord() ? new WordKeyIndex(0) : new RowKeyIndex(layout.emptyColumns(), 0);
        private final Account account = run.memory().account();
        private final SubFrame kept = new SubFrame(window.input().types()::get);
        private final long[] words = new long[EvaluationFrame.BLOCK];
        private final int[] positions = new int[EvaluationFrame.BLOCK + Values.SLACK];
        // For each partition its best words so far, the worst of them first.
        private long[] best = {};

        Sifting(Reader source, ExprCompiler compiler) {
            super(source);
            partitions = layout.encoder(compiler);
            key = compiler.compile(window.order().getFirst());
        }

        @Override
        public @Nullable EvaluationFrame next() {
            for (EvaluationFrame rows = source.next(); rows != null; rows = source.next()) {
                int count = index.sizeInBytes() + 8L * best.length > allowance ? rows.rows() : sift(rows);
                if (count > 0) {
                    return kept.select(rows, positions, count);
                }
            }
            return null;
        }

        private int sift(EvaluationFrame rows) {
            long[] groups = index.find(partitions.apply(rows), rows.rows());
            int before = best.length;
            if (index.limit() * keep > before) {
                best = Arrays.copyOf(best, Math.max(index.limit() * keep, before + before / 2));
                Arrays.fill(best, before, best.length, Long.MAX_VALUE);
                account.hold(index.sizeInBytes() + 8L * best.length);
            }
            window.directions().getFirst().words(key.evaluate(rows), rows.rows(), words);
            int count = 0;
            for (int row = 0; row < rows.rows(); row++) {
                positions[count] = row;
                count += words[row] <= best[(int) groups[row] * keep] ? 1 : 0;
            }
            for (int i = 0; i < count; i++) {
                long word = words[positions[i]];
                int first = (int) groups[positions[i]] * keep;
                for (int at = first; at < first + keep && word < best[at]; at++) {
                    best[at] = at + 1 < first + keep ? Math.max(word, best[at + 1]) : word;
                }
            }
            return count;
        }

        @Override
        public void close() {
            source.close();
            account.hold(0);
        }
    }
}
