package dev.bitloom.query.internal.hash;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.expr.DictionaryEntries;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.PerEntryEvaluator;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.DataType;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Dictionary codes for a string that is a function of a column with a dictionary. Immutable once it is made. */
public final class DerivedTextCodes implements Dictionary {
    // Above this, working out every entry could take longer than a query that keeps few rows.
    private static final int ALWAYS = 1 << 15;
    private static final int NULL = -1;

    private final int column;
    private final TextInterner distinct = new TextInterner();
    // For each of the column's codes, and last for null.
    private final int[] codes;
    private final AtomicInteger nextBlock = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong();
    private boolean nulls;

    private DerivedTextCodes(int column, int entries) {
        this.column = column;
        codes = new int[entries + 1];
    }

    /** Null unless a key is such a function, its results fit, and the rows to come will repay computing it for every entry. */
    public static @Nullable Dictionary of(
            Expr key, IntFunction<ValueProperties> columns, LongSupplier rows, QueryRun run) {
        Expr text = key.kind() == DataType.Kind.STRING && !key.isColumn() ? PerEntryEvaluator.soleText(key) : null;
        Dictionary dictionary =
                text == null ? null : columns.apply(text.index()).dictionary();
        if (text == null || dictionary == null) {
            return null;
        }
        int size = dictionary.size();
        if (size > ALWAYS && (size > run.allowance(Allowance.DICTIONARY) / Long.SIZE * 4 || rows.getAsLong() < size)) {
            return null;
        }
        DerivedTextCodes derived = new DerivedTextCodes(text.index(), size);
        long allowed = run.allowance(Allowance.ENTRY_RESULTS);
        try {
            if (!DictionaryEntries.blockFits(key, dictionary, allowed / 2)) {
                return null;
            }
            run.inParallel(size / ALWAYS + 1, () -> derived.computeShare(key, dictionary, allowed, run));
        } catch (BitloomException forSomeEntry) {
            QueryErrors.rethrowUnlessOfValue(forSomeEntry);
            return null;
        }
        if (derived.bytes.get() > allowed) {
            return null;
        }
        run.memory().lastingAccount().hold(4L * size + derived.distinct.sizeInBytes());
        return derived;
    }

    /** Numbers the results of some blocks by itself, and then turns those numbers into the common ones. */
    private void computeShare(Expr key, Dictionary dictionary, long allowed, QueryRun run) {
        Evaluator evaluator = DictionaryEntries.compile(key);
        DictionaryEntries frame = new DictionaryEntries(dictionary, codes.length - 1);
        TextInterner own = new TextInterner();
        Account account = run.memory().account();
        long[] found = new long[EvaluationFrame.BLOCK];
        BitSet mine = new BitSet();
        for (int block = nextBlock.getAndIncrement();
                block < DictionaryEntries.blocks(codes.length - 1);
                block = nextBlock.getAndIncrement()) {
            Bytes results = (Bytes) evaluator.evaluate(frame.show(block));
            own.add(results, found);
            if (bytes.addAndGet(own.sizeInBytes() - account.bytes()) > allowed) {
                account.hold(0);
                return;
            }
            account.hold(own.sizeInBytes());
            for (int i = 0; i < results.size; i++) {
                codes[block * EvaluationFrame.BLOCK + i] = results.isNull(i) ? NULL : (int) found[i];
            }
            mine.set(block * EvaluationFrame.BLOCK, block * EvaluationFrame.BLOCK + results.size);
        }
        long[] common = new long[own.size()];
        synchronized (this) {
            distinct.add(own.entries(), common);
            for (int code = mine.nextSetBit(0); code >= 0; code = mine.nextSetBit(code + 1)) {
                nulls |= codes[code] == NULL && code < codes.length - 1;
                codes[code] = codes[code] == NULL ? NULL : (int) common[codes[code]];
            }
        }
        account.hold(0);
    }

    @Override
    public Bytes entries() {
        return distinct.entries();
    }

    /** One thread's means to find the codes of a frame. */
    Function<EvaluationFrame, Values> reader() {
        Ints out = new Ints();
        return frame -> {
            Ints own = frame.codes(column);
            long[] found = out.resetWithin(own.size, 0, size() - 1L);
            for (int i = 0; i < own.size; i++) {
                found[i] = codes[own.isNull(i) ? codes.length - 1 : (int) own.values[i]];
            }
            for (int i = 0; (nulls || own.hasNulls) && i < own.size; i++) {
                if (found[i] == NULL) {
                    found[i] = 0;
                    out.setNull(i);
                }
            }
            return out;
        };
    }
}
