package dev.bitloom.internal.encoding.ints;

import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.table.Policy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Chooses and builds the coding of some longs, from their bounds and a sample. For one thread. */
public final class IntEncoder {
    private static final int FEW_VALUES = 32;
    // What the balanced policy asks of variable-length codes: this share of the best other size, less these bits.
    private static final double VARIABLE_SHARE = 0.8;
    private static final double VARIABLE_SAVING = 1;

    public final Policy policy;
    public final Scratch scratch;

    public IntEncoder(Policy policy, Scratch scratch) {
        this.policy = policy;
        this.scratch = scratch;
    }

    /** A frame of reference, or a constant. */
    static IntCoding plain(long[] values, int count) {
        IntBounds bounds = IntBounds.of(values, count);
        return plain(values, count, bounds.min(), bounds.max());
    }

    private static IntCoding plain(long[] values, int count, long min, long max) {
        return min == max ? new ConstantCoding(min, count) : FrameOfReference.of(values, count, min, max);
    }

    public IntCoding encode(long[] values, int count) {
        IntBounds bounds = IntBounds.of(values, count);
        return encode(values, count, bounds.min(), bounds.max());
    }

    public IntCoding encode(long[] values, int count, long min, long max) {
        if (min == max || count < FEW_VALUES) {
            return plain(values, count, min, max);
        }
        ScaledCoding scaled = ScaledCoding.of(values, count, min, max, this);
        return scaled != null ? scaled : choose(values, count, min, max);
    }

    /** The best coding of values that differ and have no common divisor. */
    IntCoding choose(long[] values, int count, long min, long max) {
        SortedSample sample = SortedSample.of(values, count, min, max);
        List<CodingOffer> plans = new ArrayList<>();
        plans.add(RunEndCoding.plan(values, sample, policy));
        plans.add(DictionaryCoding.plan(sample, policy));
        if (policy != Policy.FAST) {
            plans.add(DeltaCoding.plan(values, sample, this));
        }
        return build(rank(plans, sample), values, sample);
    }

    /** The coding of another coding's differences or codes, which does not cascade further. */
    IntCoding inner(long[] values, int count) {
        IntBounds bounds = IntBounds.of(values, count);
        if (bounds.min() == bounds.max()) {
            return new ConstantCoding(bounds.min(), count);
        }
        SortedSample sample = SortedSample.of(values, count, bounds.min(), bounds.max());
        return build(plansByDistribution(sample), values, sample);
    }

    /** The offers that depend on neither the order of the values nor a further coding, cheapest first. */
    List<CodingOffer> plansByDistribution(SortedSample sample) {
        return rank(new ArrayList<>(), sample);
    }

    private List<CodingOffer> rank(List<CodingOffer> plans, SortedSample sample) {
        plans.addFirst(new CodingOffer(
                sample.width(), 0, (values, count, encoder) -> plain(values, count, sample.min(), sample.max())));
        plans.add(PatchedCoding.plan(sample, policy));
        plans.sort(Comparator.comparingDouble(CodingOffer::cost));
        double allowed = plans.getFirst().bits() * VARIABLE_SHARE - VARIABLE_SAVING;
        if (policy == Policy.COMPACT) {
            plans.add(VarLengthCoding.plan(sample, policy));
            plans.sort(Comparator.comparingDouble(CodingOffer::cost));
        } else if (policy == Policy.BALANCED && sample.middleWidth() < allowed) {
            CodingOffer variable = VarLengthCoding.plan(sample, policy);
            if (variable.bits() < allowed) {
                plans.addFirst(variable);
            }
        }
        return plans;
    }

    // Builds the offers in turn until the next one promises no better than what has been built.
    private IntCoding build(List<CodingOffer> plans, long[] values, SortedSample sample) {
        IntCoding best = null;
        double bestCost = Double.POSITIVE_INFINITY;
        for (CodingOffer plan : plans) {
            if (plan.cost() >= bestCost) {
                break;
            }
            IntCoding built = plan.builder().build(values, sample.count(), this);
            double cost = built == null ? bestCost : 8.0 * (built.sizeInBytes() - 8) / sample.count() + plan.penalty();
            if (cost < bestCost) {
                best = built;
                bestCost = cost;
            }
        }
        return Objects.requireNonNull(best);
    }
}
