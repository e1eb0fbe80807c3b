package dev.bitloom.query.internal.exec.sort;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.exec.rows.MaterializedRows;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.SubFrame;
import dev.bitloom.query.internal.expr.TrueRows;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an ORDER BY of which only the first rows are wanted. Each thread keeps its best rows, and the worst of
 * those tells it, and the scan beneath, which rows no longer matter. Ties keep the order of the input.
 */
final class TopRows {
    private static final int HEAD_BYTES = 100;

    private final Relation input;
    private final List<DataType> types;
    private final int[] carried;
    private final List<SortColumn> keys;
    // The keys as places among the carried columns, and last the number of the row in the input.
    private final List<SortColumn> order;
    private final long wanted;
    private final QueryRun run;
    private final List<Worker> workers = new ArrayList<>();
    private final @Nullable ValueRange promised;
    // A condition on a first key of text that all rows that matter meet. Threads share it, and so its results.
    private volatile @Nullable Expr sieve;

    private TopRows(Relation input, Plan.Sort plan, BitSet needed, QueryRun run) {
        this.input = input;
        this.types = plan.types();
        this.carried = Bitmaps.positions(needed);
        this.keys = plan.keys();
        this.wanted = plan.keep();
        this.run = run;
        order = ExternalSort.order(keys, carried);
        SortColumn first = keys.getFirst();
        promised = input.rangeOfFirst(first.index(), first.descending(), wanted);
    }

    /** The needed columns include the keys. */
    static Relation of(Relation input, Plan.Sort plan, BitSet needed, QueryRun run) {
        return new TopRows(input, plan, needed, run).sort();
    }

    private Relation sort() {
        MaterializedRows rows =
                new MaterializedRows(types, column -> input.facts(column).with(null), run);
        SortColumn first = keys.getFirst();
        if (wanted > 0) {
            input.share(
                    run, input.bestFirst(first.index(), first.descending(), first.nullsFirst(), wanted), Worker::new);
        }
        if (workers.isEmpty()) {
            return rows;
        }
        Worker all = workers.getFirst();
        for (Worker other : workers.subList(1, workers.size())) {
            for (int i = 0; i < all.kept.length; i++) {
                all.kept[i].append(other.kept[i], 0, other.kept[i].size);
            }
            all.charge();
            other.kept = other.empty();
            other.charge();
        }
        workers.clear();
        int[] sorted = RowSorter.sort(all.kept, order, run, run.threads());
        Values[] columns = new Values[types.size()];
        for (int i = 0; i < carried.length; i++) {
            columns[carried[i]] = all.kept[i];
        }
        return rows.add(new Batch(sorted.length, columns), sorted, (int) Math.min(wanted, sorted.length));
    }

    private final class Worker implements Relation.Worker {
        private final Relation.Reader reader = input.reader();
        private final Account account = run.memory().account();
        private final SubFrame chosen = new SubFrame(types::get);
        private final int[] candidates = new int[EvaluationFrame.BLOCK + Values.SLACK];
        private final long[] selection = new long[Bitmaps.words(EvaluationFrame.BLOCK) + 1];
        private final long[] words = new long[EvaluationFrame.BLOCK + Values.SLACK];
        private Values[] kept = empty();
        // The row of those kept that a new one must not come after, or -1.
        private int worst = -1;
        private boolean improving = true;
        private @Nullable Expr compiled;
        private @Nullable Evaluator sifting;
        // Rows that have passed the sieve since it was last made, and how many may before it is made anew.
        private long sifted;
        private long patience = EvaluationFrame.BLOCK;

        Worker() {
            if (promised != null) {
                reader.narrow(keys.getFirst().index(), promised, keys.getFirst().nullsFirst());
            }
        }

        private Values[] empty() {
            Values[] columns = new Values[carried.length + 1];
            Arrays.setAll(columns, i -> i < carried.length ? Values.of(types.get(carried[i])) : new Ints());
            return columns;
        }

        private Ints numbers() {
            return (Ints) kept[carried.length];
        }

        private void charge() {
            // Growing a column copies it, and the sort takes three words for each row.
            account.hold(new Batch(0, kept).sizeInBytes() * 3 / 2 + 24L * numbers().size);
        }

        @Override
        public void take(int morsel) {
            if (isBeyondWorst(input.statistics(morsel, keys.getFirst().index()))) {
                return;
            }
            reader.open(morsel);
            long number = (long) morsel << 40;
            for (EvaluationFrame block = reader.next(); block != null; block = reader.next()) {
                int count = choose(block, number);
                if (count > 0) {
                    EvaluationFrame rows = chosen.select(block, candidates, count);
                    for (int i = 0; i < carried.length; i++) {
                        kept[i].append(rows.column(carried[i]), 0, count);
                    }
                    Ints numbers = numbers();
                    int at = numbers.size;
                    numbers.reserve(at + count);
                    numbers.size += count;
                    for (int i = 0; i < count; i++) {
                        numbers.values[at + i] = number + candidates[i];
                    }
                    charge();
                    if (numbers.size - wanted >= Math.max(wanted, worst < 0 ? 0 : 32)) {
                        prune();
                    }
                }
                number += block.rows();
            }
        }

        /** The first key of the worst row, if it is a string. */
        private @Nullable Bytes worstText() {
            return worst >= 0 && kept[order.getFirst().index()] instanceof Bytes text && !text.isNull(worst)
                    ? text
                    : null;
        }

        /** Whether the full bounds of some strings rule them out. The scan knows only their first eight bytes. */
        private boolean isBeyondWorst(@Nullable ChunkStatistics known) {
            Bytes bar = worstText();
            SortColumn first = keys.getFirst();
            return bar != null
                    && known != null
                    && known.ends() instanceof Bytes ends
                    && (known.noNulls() || !first.nullsFirst())
                    && first.compare(ends, first.descending() ? 1 : 0, bar, worst) > 0;
        }

        /** Finds the rows whose first bytes do not put them after a row that was the worst not long ago. */
        private int chooseByText(EvaluationFrame block, Bytes bar) {
            Expr condition = sieve;
            if (condition == null || sifted > patience) {
                condition = notAfter(bar);
                sieve = condition;
                sifted = 0;
                patience *= 2;
            }
            if (sifting == null || !condition.equals(compiled)) {
                compiled = condition;
                sifting = new ExprCompiler().compile(condition);
            }
            Values verdicts = sifting.evaluate(block);
            TrueRows.truth(verdicts, selection);
            for (int i = 0; verdicts.hasNulls && keys.getFirst().nullsFirst() && i < Bitmaps.words(block.rows()); i++) {
                selection[i] |= ~verdicts.validity[i];
            }
            Bitmaps.trim(selection, block.rows());
            int count = Bitmaps.positions(selection, 0, Bitmaps.words(block.rows()), candidates);
            sifted += count;
            return count;
        }

        private Expr notAfter(Bytes bar) {
            SortColumn first = keys.getFirst();
            DataType type = types.get(first.index());
            byte[] head = bar.bytes(worst);
            // A bar that is cut short must move away from the rows that matter.
            int length = Math.min(head.length, HEAD_BYTES);
            while (!first.descending() && length < head.length && head[length - 1] == -1) {
                length++;
            }
            if (!first.descending() && length < head.length) {
                head[length - 1]++;
            }
            Bytes constant = new Bytes();
            constant.append(head, 0, length);
            return Comparisons.compare(
                    Comparisons.EQUAL | (first.descending() ? Comparisons.GREATER : Comparisons.LESS),
                    Expr.column(first.index(), type),
                    Expr.constant(type, constant, false));
        }

        /** Finds the rows of a block that come before the worst one kept. */
        private int choose(EvaluationFrame block, long number) {
            Bytes bar = worstText();
            int count = bar != null ? chooseByText(block, bar) : chooseByWord(block);
            count = worst < 0 || count == 0 ? count : better(block, count, number);
            improving = count > 0;
            return count;
        }

        private int chooseByWord(EvaluationFrame block) {
            int count = block.rows();
            Bitmaps.fill(selection, count);
            SortColumn first = keys.getFirst();
            ValueRange bound = bound();
            Values key = block.column(first.index());
            boolean ordered = !(key instanceof Lists || (key instanceof Ints ints && ints.wide));
            if (ordered && bound != null) {
                keep(key, words(key), bound);
            }
            count = Bitmaps.positions(selection, 0, Bitmaps.words(count), candidates);
            // If the last block brought nothing better, many candidates mean many ties, which a sort would not drop.
            if (ordered && count / 2 > wanted && improving) {
                count = shortlist(key, words(key), count);
            }
            return count;
        }

        private void keep(Values key, long[] keyWords, ValueRange bound) {
            int size = Bitmaps.words(key.size);
            Kernels.BEST.filter(keyWords, key.size, bound.min(), bound.max(), selection, 0);
            for (int i = 0; key.hasNulls && i < size; i++) {
                selection[i] =
                        keys.getFirst().nullsFirst() ? selection[i] | ~key.validity[i] : selection[i] & key.validity[i];
            }
            Bitmaps.trim(selection, key.size);
        }

        /** Drops the candidates that enough others of the same block beat on the first key. */
        private int shortlist(Values key, long[] keyWords, int count) {
            long[] sorted = new long[count];
            int size = 0;
            for (int i = 0; i < count; i++) {
                sorted[size] = keyWords[candidates[i]];
                size += key.isNull(candidates[i]) ? 0 : 1;
            }
            if (size < wanted) {
                return count;
            }
            Arrays.sort(sorted, 0, size);
            keep(key, keyWords, upTo(sorted[(int) (keys.getFirst().descending() ? size - wanted : wanted - 1)]));
            return Bitmaps.positions(selection, 0, Bitmaps.words(key.size), candidates);
        }

        private ValueRange upTo(long word) {
            return keys.getFirst().descending()
                    ? new ValueRange(word, Long.MAX_VALUE)
                    : new ValueRange(Long.MIN_VALUE, word);
        }

        private long[] words(Values key) {
            if (key instanceof Ints ints) {
                return ints.values;
            }
            for (int row = 0; row < key.size; row++) {
                words[row] = key instanceof Bytes bytes ? bytes.prefix(row) : key.fingerprint(row);
            }
            return words;
        }

        /** Keeps the candidates that beat the worst row. Each key settles some, and passes its ties to the next. */
        private int better(EvaluationFrame block, int count, long number) {
            Arrays.fill(selection, 0);
            int tied = count;
            for (int i = 0; i < keys.size() && tied > 0; i++) {
                // Only the rows that still tie are read.
                int index = keys.get(i).index();
                tied = settle(
                        keys.get(i),
                        chosen.select(block, candidates, tied).column(index),
                        kept[order.get(i).index()],
                        tied);
            }
            for (int i = 0; i < tied && number + candidates[i] < numbers().values[worst]; i++) {
                Bitmaps.set(selection, candidates[i], true);
            }
            return Bitmaps.positions(selection, 0, Bitmaps.words(block.rows()), candidates);
        }

        private int settle(SortColumn key, Values column, Values known, int count) {
            int tied = 0;
            if (column instanceof Ints ints
                    && !ints.wide
                    && !ints.hasNulls
                    && known instanceof Ints best
                    && !best.wide
                    && !best.isNull(worst)) {
                long flip = key.descending() ? -1 : 0;
                long bar = best.values[worst] ^ flip;
                for (int i = 0; i < count; i++) {
                    int row = candidates[i];
                    long word = ints.values[i] ^ flip;
                    if (word < bar) {
                        Bitmaps.set(selection, row, true);
                    }
                    candidates[tied] = row;
                    tied += word == bar ? 1 : 0;
                }
                return tied;
            }
            for (int i = 0; i < count; i++) {
                int row = candidates[i];
                int sign = key.compare(column, i, known, worst);
                Bitmaps.set(selection, row, sign < 0);
                candidates[tied] = row;
                tied += sign == 0 ? 1 : 0;
            }
            return tied;
        }

        /** Where the first key of a row that matters lies, unless it is null. */
        private @Nullable ValueRange bound() {
            Values key = kept[order.getFirst().index()];
            if (worst < 0 || key.isNull(worst) || key instanceof Lists) {
                return null;
            }
            if (key instanceof Ints ints && ints.high(worst) != ints.values[worst] >> 63) {
                return null;
            }
            return upTo(key instanceof Bytes bytes ? bytes.prefix(worst) : key.fingerprint(worst));
        }

        private void prune() {
            int[] sorted = RowSorter.sort(kept, order, run, 1);
            Values[] best = empty();
            for (int i = 0; i < best.length; i++) {
                best[i].gather(kept[i], sorted, (int) wanted);
            }
            kept = best;
            worst = (int) wanted - 1;
            ValueRange bound = bound();
            if (bound != null) {
                reader.narrow(keys.getFirst().index(), bound, keys.getFirst().nullsFirst());
            }
        }

        @Override
        public void close() {
            reader.close();
            synchronized (workers) {
                workers.add(this);
            }
        }
    }
}
