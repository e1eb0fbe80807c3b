package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.encoding.ints.IntEncoder;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.Policy;
import dev.bitloom.vec.FixedVec;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the {@link TextCoding} of one column's chunks, keeping a symbol table for as long as it fits them. */
public final class TextEncoder {
    private static final int LEAST_COMPRESSED = 2048;
    // Escapes may double the size, and the result must fit an array.
    private static final int MOST_COMPRESSED = 1 << 29;
    private static final double WORTHWHILE = 0.9;
    private static final double DRIFT = 1.04;

    // FSST is several times quicker to write, so tokens are tried only where it does badly, and must do much better.
    private static final int LEAST_TOKENS = 1 << 15;
    private static final double GOOD_ENOUGH = 0.4;
    private static final double TOKEN_GAIN = 0.85;
    private static final int PAUSE = 16;

    private final TokenEncoder tokens = new TokenEncoder(false);
    private int pause;
    private double ratio;
    private @Nullable SymbolTable table;
    private double trainedRatio;

    /** Writes some rows, at least one, with nulls as empty strings. */
    public void write(Bytes source, IntEncoder encoder, BinaryWriter out) {
        Bytes strings = endToEnd(source);
        int bytes = strings.ends[strings.size - 1] - strings.starts[0];
        SymbolMatcher matcher = matcherFor(strings);
        boolean wanted = encoder.policy == Policy.COMPACT || (encoder.policy == Policy.BALANCED && ratio > GOOD_ENOUGH);
        if (matcher != null && wanted && bytes >= LEAST_TOKENS && pause-- <= 0) {
            if (TokenTrainer.findsRepeats(strings)
                    && tokens.write(strings, bytes, (long) (TOKEN_GAIN * ratio * bytes), encoder, out)) {
                pause = 0;
                return;
            }
            pause = PAUSE;
        }
        writeStriped(strings, matcher, encoder, out);
    }

    /** For strings without nulls that lie end to end. */
    void writeStriped(Bytes strings, IntEncoder encoder, BinaryWriter out) {
        writeStriped(strings, matcherFor(strings), encoder, out);
    }

    static boolean looksRandom(Bytes strings) {
        int start = strings.starts[0];
        int end = strings.ends[strings.size - 1];
        return end - start >= LEAST_COMPRESSED
                && new SymbolTrainer(strings.data, start, end, new SymbolMatcher()).looksRandom();
    }

    private void writeStriped(Bytes strings, @Nullable SymbolMatcher matcher, IntEncoder encoder, BinaryWriter out) {
        int count = strings.size;
        int start = strings.starts[0];
        int end = strings.ends[count - 1];
        int stripeBits = matcher == null || encoder.policy == Policy.COMPACT ? 6 : stripeBits((end - start) / count);
        long[] stripes = new long[Math.ceilDiv(count, 1 << stripeBits) + 1];
        locate(strings, stripeBits, stripes);
        Bytes codes = new Bytes();
        if (matcher != null) {
            codes.reserveBytes((long) (DRIFT * ratio * (end - start)) + (1 << 16));
            stripes = new StripeCompressor(matcher, strings.data, start, stripes).compress(codes);
        }
        out.writeByte(matcher == null ? TextCoding.PLAIN : TextCoding.FSST);
        if (matcher != null) {
            Objects.requireNonNull(table).writeTo(out);
        }
        long[] lengths = encoder.scratch.takeLongs(count);
        measure(strings, lengths);
        encoder.encode(lengths, count).writeTo(out);
        encoder.scratch.releaseLongs();
        int size = (int) stripes[stripes.length - 1];
        FixedVec.pack(stripes, 0, stripes.length, 0).writeTo(out.writeByte(stripeBits));
        out.writeVarLong(size)
                .writeBytes(matcher == null ? strings.data : codes.data, matcher == null ? start : 0, size);
    }

    private static void locate(Bytes strings, int stripeBits, long[] stripes) {
        for (int stripe = 1; stripe < stripes.length; stripe++) {
            stripes[stripe] = strings.ends[Math.min(strings.size, stripe << stripeBits) - 1] - strings.starts[0];
        }
    }

    private static void measure(Bytes strings, long[] lengths) {
        for (int row = 0; row < strings.size; row++) {
            lengths[row] = strings.ends[row] - strings.starts[row];
        }
    }

    // Reading one row expands its stripe, so a stripe holds a few hundred bytes.
    private static int stripeBits(int meanLength) {
        return Math.clamp(9 - Words.width(meanLength), 0, 6);
    }

    private static Bytes endToEnd(Bytes strings) {
        boolean tidy = strings.isEndToEnd(0, strings.size);
        for (int row = 0; strings.hasNulls && row < strings.size && tidy; row++) {
            tidy = !(strings.isNull(row) && strings.length(row) > 0);
        }
        if (tidy) {
            return strings;
        }
        Bytes copy = new Bytes();
        for (int row = 0; row < strings.size; row++) {
            copy.append(strings.data, strings.starts[row], strings.isNull(row) ? 0 : strings.length(row));
        }
        return copy;
    }

    // Null if the text is better left plain.
    private @Nullable SymbolMatcher matcherFor(Bytes strings) {
        int start = strings.starts[0];
        int end = strings.ends[strings.size - 1];
        if (end - start < LEAST_COMPRESSED || end - start > MOST_COMPRESSED) {
            return null;
        }
        SymbolMatcher matcher = new SymbolMatcher();
        SymbolTrainer trainer = new SymbolTrainer(strings.data, start, end, matcher);
        if (trainer.looksRandom()) {
            return null;
        }
        ratio = table == null ? 2 : trainer.ratio(table);
        if (table == null || ratio > Math.min(WORTHWHILE, trainedRatio * DRIFT)) {
            table = trainer.train();
            trainedRatio = trainer.ratio(table);
            ratio = trainedRatio;
        }
        return ratio + 6.0 * table.size / (end - start) <= WORTHWHILE ? matcher : null;
    }
}
