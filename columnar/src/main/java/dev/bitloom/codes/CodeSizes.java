package dev.bitloom.codes;

import dev.bitloom.codes.Codec.Kind;
import dev.bitloom.internal.bits.Words;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

/**
 * A histogram of unsigned values that gives their exact size under any codec without encoding them. Immutable, so
 * threads may share it; nothing to close.
 */
public final class CodeSizes {
    /** What {@link #bits} gives for a codec that refuses one of the values. */
    public static final long REFUSED = Long.MAX_VALUE;

    private static final int SMALL = 1024;
    private static final List<Kind> ALL_KINDS = List.of(Kind.values());

    private final int count;
    /** How often each value below {@code SMALL} occurs. */
    private final int[] small;
    /** The other values, which only the codes that divide need to visit. */
    private final long[] large;
    /** How many values have each {@link Codec#log}. */
    private final long[] byLog = new long[65];

    private final long max;
    private final double mean;

    private CodeSizes(int count, int[] small, long[] large) {
        this.count = count;
        this.small = small;
        this.large = large;
        long highest = Math.max(0, small.length - 1);
        double sum = 0;
        for (int value = 0; value < small.length; value++) {
            byLog[Codec.log(value)] += small[value];
            sum += (double) value * small[value];
        }
        for (long value : large) {
            byLog[Codec.log(value)]++;
            sum += value < 0 ? value + 0x1p64 : value;
            highest = Long.compareUnsigned(value, highest) > 0 ? value : highest;
        }
        this.max = highest;
        this.mean = sum / Math.max(1, count);
    }

    public static CodeSizes of(long[] values, int offset, int count) {
        return of(values, offset, count, 0);
    }

    /** Describes {@code values[i] - base}. */
    public static CodeSizes of(long[] values, int offset, int count, long base) {
        Objects.checkFromIndexSize(offset, count, values.length);
        int[] small = new int[SMALL];
        long[] large = tally(values, offset, count, base, small);
        return new CodeSizes(count, trimmed(small), large);
    }

    /** Counts the small values, and returns the others. */
    private static long[] tally(long[] values, int offset, int count, long base, int[] small) {
        long[] large = new long[0];
        int largeCount = 0;
        for (int i = offset; i < offset + count; i++) {
            long value = values[i] - base;
            if ((value & -SMALL) == 0) {
                small[(int) value]++;
            } else {
                if (largeCount == large.length) {
                    large = Arrays.copyOf(large, (int) Math.min(count, 4L * largeCount + 64));
                }
                large[largeCount++] = value;
            }
        }
        return Arrays.copyOf(large, largeCount);
    }

    private static int[] trimmed(int[] counts) {
        int used = counts.length;
        while (used > 0 && counts[used - 1] == 0) {
            used--;
        }
        return Arrays.copyOf(counts, used);
    }

    /** The total length of the codes, or {@link #REFUSED}. */
    public long bits(Codec codec) {
        if (!codec.accepts(max)) {
            return REFUSED;
        }
        return switch (codec.kind()) {
            case FIXED -> count * codec.parameter();
            case GAMMA, DELTA, OMEGA, ZETA, PI -> bitsByLog(codec);
            case UNARY, RICE, GOLOMB, EXP_GOLOMB, VBYTE_LE, VBYTE_BE -> bitsByValue(codec);
        };
    }

    /** The codec of one kind with its parameter fitted to the values. */
    public Codec fit(Kind kind) {
        return switch (kind) {
            case FIXED -> Codec.fixed(Words.width(max | 1));
            case RICE -> descend(kind, Math.max(Words.width((long) mean) - 1, Words.width(max) - 20));
            case EXP_GOLOMB -> descend(kind, bestByLog(kind).parameter());
            case GOLOMB -> Codec.golomb(golombDivisor());
            case UNARY, GAMMA, DELTA, OMEGA, ZETA, PI, VBYTE_LE, VBYTE_BE -> bestByLog(kind);
        };
    }

    /** The smallest of the fitted codecs of all kinds. */
    public Codec smallest() {
        return smallest(ALL_KINDS);
    }

    /**
     * The smallest of the fitted codecs of some kinds; the first wins a tie.
     *
     * @throws IllegalArgumentException if none accepts all the values
     */
    public Codec smallest(Collection<Kind> kinds) {
        Codec best = null;
        long fewest = REFUSED;
        for (Kind kind : kinds) {
            Codec codec = fit(kind);
            long bits = bits(codec);
            if (bits < fewest) {
                best = codec;
                fewest = bits;
            }
        }
        if (best == null) {
            throw new IllegalArgumentException("None of " + kinds + " can encode " + Long.toUnsignedString(max));
        }
        return best;
    }

    /** The optimum for a geometric distribution, raised where the largest value would be refused. */
    private long golombDivisor() {
        long optimum = (long) Math.ceil(Math.log1p(mean / (mean + 1)) / Math.log1p(1 / mean));
        return Math.clamp(optimum, Long.divideUnsigned(max, Codec.MAX_QUOTIENT) + 1, Kind.GOLOMB.maxParameter());
    }

    private Codec bestByLog(Kind kind) {
        Codec best = new Codec(kind, kind.minParameter());
        long last = Math.min(kind.maxParameter(), Words.width(max));
        long fewest = last > kind.minParameter() ? bitsByLog(best) : 0;
        for (long parameter = kind.minParameter() + 1; parameter <= last; parameter++) {
            Codec codec = new Codec(kind, parameter);
            long bits = bitsByLog(codec);
            if (bits < fewest) {
                best = codec;
                fewest = bits;
            }
        }
        return best;
    }

    /** Walks from a guess to the nearest parameter that neither neighbour beats. */
    private Codec descend(Kind kind, long guess) {
        Codec best = new Codec(kind, Math.max(guess, 0));
        long fewest = bits(best);
        for (int step = -1; step <= 1; step += 2) {
            long from = best.parameter();
            for (long next = from + step; next >= 0 && next <= kind.maxParameter(); next += step) {
                Codec codec = new Codec(kind, next);
                long bits = bits(codec);
                if (bits >= fewest) {
                    break;
                }
                best = codec;
                fewest = bits;
            }
            if (best.parameter() != from) {
                break;
            }
        }
        return best;
    }

    /** Exact for the codes whose length depends on the logarithm alone, and close for exp-Golomb. */
    private long bitsByLog(Codec codec) {
        long bits = 0;
        for (int log = 0, last = Codec.log(max); log <= last; log++) {
            bits += byLog[log] == 0 ? 0 : byLog[log] * codec.length(Words.mask(log));
        }
        return bits;
    }

    private long bitsByValue(Codec codec) {
        long bits = 0;
        for (int value = 0; value < small.length; value++) {
            bits += small[value] == 0 ? 0 : (long) small[value] * codec.length(value);
        }
        for (long value : large) {
            bits += codec.length(value);
        }
        return bits;
    }
}
