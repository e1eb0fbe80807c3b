package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.optimize.runtime.PlanFacts;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.Rewriter;
import dev.bitloom.query.internal.run.QueryRun;

/**
 * What the rules of this package decide by.
 *
 * @param ignoresCost whether a rule applies wherever it is right, as tests want on their small tables
 */
public record RunKnowledge(
        PlanEstimates estimates, UniqueKeys keys, Rewriter rewriter, QueryRun query, boolean ignoresCost) {
    static final double BUILD_NANOS = 15;
    static final double PROBE_NANOS = 4;

    // A rewritten plan has more steps to open, and the estimates are rough.
    private static final double LEAST_SAVING = 200_000;
    private static final double MOST_SHARE = 0.85;

    PlanFacts facts() {
        return estimates.facts();
    }

    /** The nanoseconds of a join that builds on the smaller of two inputs and probes with the other. */
    double joining(Plan one, Plan other) {
        double smaller = Math.min(estimates.rows(one), estimates.rows(other));
        return BUILD_NANOS * smaller + PROBE_NANOS * Math.max(estimates.rows(one), estimates.rows(other));
    }

    /** Whether to take a plan for another, by their costs in nanoseconds of one thread. */
    boolean pays(double before, double after) {
        return ignoresCost || (after < MOST_SHARE * before && before - after > LEAST_SAVING);
    }
}
