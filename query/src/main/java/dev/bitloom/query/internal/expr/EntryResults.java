package dev.bitloom.query.internal.expr;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The values of a function of one string, for each entry of a dictionary and, last, for null. The threads of a run that
 * need them compute them together.
 */
public final class EntryResults {
    private static final int WORDS = EvaluationFrame.BLOCK / Long.SIZE;

    /** What stands for the results of a block before and after they wait to be added. */
    private enum Mark {
        TAKEN,
        ADDED
    }

    private final Expr function;
    private final Dictionary dictionary;
    private final int size;
    private final AtomicLong rowsSeen = new AtomicLong();
    private final AtomicLong contentBytes = new AtomicLong();
    private final AtomicInteger threads = new AtomicInteger();

    // The results of each block: its values or, of a condition, the words of true entries and then of known ones.
    private final AtomicReferenceArray<@Nullable Object> blocks;
    private Values table = new Ints();
    private long[] truth = {};
    private long[] known = {};
    private boolean unknowns;
    private volatile boolean done;
    private volatile boolean failed;

    private EntryResults(Expr function, Dictionary dictionary) {
        this.function = function;
        this.dictionary = dictionary;
        size = dictionary.size();
        blocks = new AtomicReferenceArray<>(DictionaryEntries.blocks(size));
    }

    public static EntryResults of(Expr function, Dictionary dictionary) {
        Expr general = function.over(_ -> Expr.column(0, DataType.STRING));
        Supplier<EntryResults> maker = () -> new EntryResults(general, dictionary);
        return dictionary.isLasting() ? QueryRun.shared(List.of(general, dictionary), maker) : maker.get();
    }

    private boolean isCondition() {
        return function.kind() == DataType.Kind.BOOLEAN;
    }

    /** Counts rows that need the function, and completes the results once those have cost a fair part of them. */
    public boolean completeAfter(long rows) {
        return done || (rowsSeen.addAndGet(rows) > size / 4 && complete());
    }

    /** False if the results are too large, or the function fails for some entry, which may belong to no row that matters. */
    public boolean complete() {
        if (!done && !failed) {
            try {
                compute();
            } catch (BitloomException forSomeEntry) {
                QueryErrors.rethrowUnlessOfValue(forSomeEntry);
                failed = true;
            }
            for (int block = 0; failed && block < blocks.length(); block++) {
                blocks.set(block, Mark.ADDED);
            }
        }
        return done;
    }

    private void compute() {
        // The results are held twice while they are put together.
        long allowed = QueryRun.currentAllowance(Allowance.ENTRY_RESULTS) / 2;
        if (!DictionaryEntries.blockFits(function, dictionary, allowed)) {
            failed = true;
            return;
        }
        Evaluator evaluator = DictionaryEntries.compile(function);
        DictionaryEntries frame = new DictionaryEntries(dictionary, size);
        // Threads start far apart, since each has to learn about the tokens of the pages that it works on.
        int count = blocks.length();
        int first = (int) (Integer.toUnsignedLong(Integer.reverse(threads.getAndIncrement())) * count >>> Integer.SIZE);
        for (int i = 0; i < count && !failed && !done; i++) {
            int block = (first + i) % count;
            if (blocks.compareAndSet(block, null, Mark.TAKEN)) {
                Values results = evaluator.evaluate(frame.show(block));
                if (contentBytes.addAndGet(Lists.contentBytes(results, 0, results.size)) > allowed) {
                    failed = true;
                } else {
                    blocks.compareAndSet(block, Mark.TAKEN, keep(results));
                }
            }
        }
        synchronized (this) {
            if (done || failed) {
                return;
            }
            table = Values.of(function.type());
            table.reserve(isCondition() ? 0 : size + 1);
            truth = new long[isCondition() ? WORDS * blocks.length() : 0];
            known = new long[truth.length];
            for (int block = 0; block < blocks.length(); block++) {
                // Computing again what another thread is still at spares waiting for one that may fail.
                Object results = blocks.getAndSet(block, Mark.ADDED);
                add(
                        block,
                        results != null && !(results instanceof Mark)
                                ? results
                                : keep(evaluator.evaluate(frame.show(block))));
            }
            if (table instanceof Ints ints && !ints.wide) {
                ints.measure();
            }
            unknowns = isCondition() && Bitmaps.count(known, size) < size;
            done = true;
        }
    }

    private Object keep(Values results) {
        if (!isCondition()) {
            return new Batch(results.size, new Values[] {results}).copy().column(0);
        }
        long[] words = new long[2 * WORDS + 1];
        TrueRows.truth(results, words);
        Bitmaps.copy(results.hasNulls ? results.validity : null, 0, results.size, words, EvaluationFrame.BLOCK);
        return words;
    }

    private void add(int block, Object results) {
        if (results instanceof Values values) {
            table.append(values, 0, values.size);
        } else {
            System.arraycopy(results, 0, truth, block * WORDS, WORDS);
            System.arraycopy(results, WORDS, known, block * WORDS, WORDS);
        }
    }

    /** The number of entries, which is also the place of the result for null. */
    public int size() {
        return size;
    }

    /** Of a condition that is complete, a bit for each result that is true. */
    public long[] truth() {
        return truth;
    }

    /** Once complete, gives the results for some codes. The positions are room for a block. */
    Values lookUp(Ints codes, int[] positions, Values out) {
        int count = codes.size;
        for (int i = 0; i < count; i++) {
            positions[i] = codes.isNull(i) ? size : (int) codes.values[i];
        }
        if (!isCondition()) {
            out.pick(table, positions, count);
            return out;
        }
        long[] results = ((Ints) out).resetWithin(count, 0, 1);
        for (int i = 0; i < count; i++) {
            results[i] = truth[positions[i] >>> 6] >>> positions[i] & 1;
        }
        out.hasNulls = (unknowns || codes.hasNulls) && Bitmaps.gather(known, positions, 0, count, out.validity, 0);
        return out;
    }
}
