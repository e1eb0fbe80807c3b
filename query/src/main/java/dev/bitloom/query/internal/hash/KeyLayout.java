package dev.bitloom.query.internal.hash;

import dev.bitloom.bits.BitField;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.kernel.Kernels;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * How grouping keys are held: integers with known bounds and dictionary codes are packed into as few words as they
 * fit, and the other keys follow as they are. Immutable.
 */
public final class KeyLayout {
    /**
     * A packed key is its distance from {@code min}, plus one if zero stands for null.
     *
     * @param column the word that holds it, or for a key without a field its own column
     */
    private record Part(
            Expr key,
            int column,
            @Nullable BitField field,
            ValueRange range,
            int shift,
            @Nullable Dictionary dictionary) {}

    private final Part[] parts;
    private final List<DataType> columns = new ArrayList<>();
    private final int words;
    private long largest;

    /** {@code derived} may give codes for a key that is computed. */
    public KeyLayout(
            List<Expr> keys, IntFunction<ValueProperties> input, Function<Expr, @Nullable Dictionary> derived) {
        parts = new Part[keys.size()];
        int used = Long.SIZE;
        // The first key takes the top bits, so that rows sorted by the keys give ascending words.
        for (int i = parts.length - 1; i >= 0; i--) {
            ValueProperties known = ValueProperties.of(keys.get(i), input);
            Dictionary dictionary = keys.get(i).isColumn() ? known.dictionary() : madeFor(keys.get(i), derived);
            ValueRange range =
                    dictionary != null ? new ValueRange(0, Math.max(0, dictionary.size() - 1)) : known.range();
            int shift = known.nullable() ? 1 : 0;
            if (range != null && !(range.equals(ValueRange.ALL) && known.nullable())) {
                long top = range.max() - range.min() + shift;
                int width = Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(top));
                if (used + width > Long.SIZE) {
                    columns.add(DataType.INT64);
                    used = 0;
                }
                parts[i] =
                        new Part(keys.get(i), columns.size() - 1, new BitField(used, width), range, shift, dictionary);
                largest |= top << used;
                used += width;
            }
        }
        words = columns.size();
        for (int i = 0; i < parts.length; i++) {
            if (parts[i] == null) {
                parts[i] = new Part(keys.get(i), columns.size(), null, ValueRange.ALL, 0, null);
                columns.add(keys.get(i).type());
            }
        }
    }

    private static @Nullable Dictionary madeFor(Expr key, Function<Expr, @Nullable Dictionary> derived) {
        CaseLabelCodes chosen = CaseLabelCodes.of(key);
        return chosen != null ? chosen : derived.apply(key);
    }

    public List<Expr> keys() {
        List<Expr> keys = new ArrayList<>();
        for (Part part : parts) {
            keys.add(part.key);
        }
        return keys;
    }

    public boolean isEmpty() {
        return parts.length == 0;
    }

    public boolean oneWord() {
        return words == 1 && columns.size() == 1;
    }

    /** How many groups an array indexed by the key would need. */
    public long slots() {
        return isEmpty() ? 1 : oneWord() && largest >= 0 && largest < Integer.MAX_VALUE ? largest + 1 : Long.MAX_VALUE;
    }

    public Values[] emptyColumns() {
        Values[] empty = new Values[columns.size()];
        Arrays.setAll(empty, i -> Values.of(columns.get(i)));
        return empty;
    }

    /** One thread's means to make the key columns of a frame, which are valid until its next call. */
    public Function<EvaluationFrame, Values[]> encoder(ExprCompiler compiler) {
        List<Function<EvaluationFrame, Values>> readers = new ArrayList<>();
        for (Part part : parts) {
            readers.add(reader(part, compiler));
        }
        Values[] out = emptyColumns();
        Ints spare = new Ints();
        return frame -> {
            for (int i = parts.length - 1; i >= 0; i--) {
                Part part = parts[i];
                Values values = readers.get(i).apply(frame);
                if (part.field == null) {
                    out[part.column] = values;
                } else {
                    pack(part, part.field.offset(), (Ints) values, (Ints) out[part.column], spare);
                }
            }
            return out;
        };
    }

    private static Function<EvaluationFrame, Values> reader(Part part, ExprCompiler compiler) {
        if (part.dictionary != null && part.key.isColumn()) {
            return frame -> frame.codes(part.key.index());
        }
        if (part.dictionary instanceof DerivedTextCodes derived) {
            return derived.reader();
        }
        Expr key = part.dictionary instanceof CaseLabelCodes chosen ? chosen.codes() : part.key;
        return compiler.compile(key)::evaluate;
    }

    private static void pack(Part part, int offset, Ints key, Ints word, Ints spare) {
        int count = key.size;
        if (offset == 0) {
            word.reset(count);
            word.bound(0, 0);
        }
        long base = part.range.min() - part.shift;
        long[] in = key.values;
        if (key.hasNulls) {
            spare.reset(count);
            Kernels.BEST.select(in, count, key.validity, base, spare.values);
            in = spare.values;
        }
        if (offset == 0) {
            subtract(in, base, word.values, count);
        } else {
            insert(in, base, offset, word.values, count);
        }

        long lowest = key.hasNulls ? 0 : Math.clamp(key.min, part.range.min(), part.range.max()) - base;
        long highest = Math.clamp(key.max, part.range.min(), part.range.max()) - base;
        word.bound(word.min | lowest << offset, word.max | highest << offset);
        // A word that may use its top bit has no bounds as a signed number.
        if (word.max < 0) {
            word.bound(Long.MIN_VALUE, Long.MAX_VALUE);
        }
    }

    private static void subtract(long[] in, long base, long[] out, int count) {
        for (int row = 0; row < count; row++) {
            out[row] = in[row] - base;
        }
    }

    private static void insert(long[] in, long base, int offset, long[] out, int count) {
        for (int row = 0; row < count; row++) {
            out[row] |= in[row] - base << offset;
        }
    }

    /** The dictionary whose codes stand for a key, if any does. */
    public @Nullable Dictionary dictionary(int key) {
        return parts[key].dictionary;
    }

    /** Replaces the content of {@code out} with one key of some groups; or, given integers for a string, with its codes. */
    public void decode(int key, KeyIndex index, int[] groups, int count, Values out, Ints spare) {
        Part part = parts[key];
        if (part.field == null) {
            index.keys(part.column, groups, count, out);
            return;
        }
        Ints ints = out instanceof Ints wanted ? wanted : spare;
        index.keys(part.column, groups, count, ints);
        for (int i = 0; i < count; i++) {
            long code = part.field.unpack(ints.values[i]);
            ints.values[i] = code + part.range.min() - part.shift;
            if (part.shift == 1 && code == 0) {
                ints.setNull(i);
                ints.values[i] = part.range.min();
            }
        }
        ints.bound(part.range.min(), part.range.max());
        if (part.dictionary != null && out instanceof Bytes text) {
            part.dictionary.lookUp(ints, text);
        }
    }
}
