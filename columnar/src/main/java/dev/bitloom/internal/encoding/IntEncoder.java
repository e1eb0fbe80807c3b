package dev.bitloom.internal.encoding;

import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.table.Policy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Chooses and builds the coding of some longs, from their bounds and a sample. For one thread. */
final class IntEncoder {
    private static final int FEW_VALUES = 32;
    // What the balanced policy asks of variable-length codes: this share of the best other size, less these bits.
    private static final double VARIABLE_SHARE = 0.8;
    private static final double VARIABLE_SAVING = 1;

    final Policy policy;
    final Scratch scratch;

    IntEncoder(Policy policy, Scratch scratch) {
        this.policy = policy;
        this.scratch = scratch;
    }

    /** A frame of reference, or a constant. */
    static IntCoding plain(long[] values, int count) {
        Bounds bounds = Bounds.of(values, count);
        return plain(values, count, bounds.min(), bounds.max());
    }

    private static IntCoding plain(long[] values, int count, long min, long max) {
        return min == max ? new Constant(min, count) : Frame.of(values, count, min, max);
    }

    IntCoding encode(long[] values, int count) {
        Bounds bounds = Bounds.of(values, count);
        return encode(values, count, bounds.min(), bounds.max());
    }

    IntCoding encode(long[] values, int count, long min, long max) {
        if (min == max || count < FEW_VALUES) {
            return plain(values, count, min, max);
        }
        Scaled scaled = Scaled.of(values, count, min, max, this);
        return scaled != null ? scaled : choose(values, count, min, max);
    }

    /** The best coding of values that differ and have no common divisor. */
    IntCoding choose(long[] values, int count, long min, long max) {
        Sample sample = Sample.of(values, count, min, max);
        List<Plan> plans = new ArrayList<>();
        plans.add(Runs.plan(values, sample, policy));
        plans.add(IntDictionary.plan(sample, policy));
        if (policy != Policy.FAST) {
            plans.add(Delta.plan(values, sample, this));
        }
        return build(rank(plans, sample), values, sample);
    }

    /** The coding of another coding's differences or codes, which does not cascade further. */
    IntCoding inner(long[] values, int count) {
        Bounds bounds = Bounds.of(values, count);
        if (bounds.min() == bounds.max()) {
            return new Constant(bounds.min(), count);
        }
        Sample sample = Sample.of(values, count, bounds.min(), bounds.max());
        return build(plansByDistribution(sample), values, sample);
    }

    /** The offers that depend on neither the order of the values nor a further coding, cheapest first. */
    List<Plan> plansByDistribution(Sample sample) {
        return rank(new ArrayList<>(), sample);
    }

    private List<Plan> rank(List<Plan> plans, Sample sample) {
        plans.addFirst(new Plan(
                sample.width(), 0, (values, count, encoder) -> plain(values, count, sample.min(), sample.max())));
        plans.add(Patched.plan(sample, policy));
        plans.sort(Comparator.comparingDouble(Plan::cost));
        double allowed = plans.getFirst().bits() * VARIABLE_SHARE - VARIABLE_SAVING;
        if (policy == Policy.COMPACT) {
            plans.add(Variable.plan(sample, policy));
            plans.sort(Comparator.comparingDouble(Plan::cost));
        } else if (policy == Policy.BALANCED && sample.middleWidth() < allowed) {
            Plan variable = Variable.plan(sample, policy);
            if (variable.bits() < allowed) {
                plans.addFirst(variable);
            }
        }
        return plans;
    }

    // Builds the offers in turn until the next one promises no better than what has been built.
    private IntCoding build(List<Plan> plans, long[] values, Sample sample) {
        IntCoding best = null;
        double bestCost = Double.POSITIVE_INFINITY;
        for (Plan plan : plans) {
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
