package dev.bitloom.query.internal.exec.join;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.plan.Conjuncts;
import dev.bitloom.query.internal.plan.JoinKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The inequalities of a join by which its matches can be searched for. The build side is sorted by one value, which may have a lower
 * and an upper bound. One bound on a second value, as a rule the other end of an interval, narrows the search further.
 *
 * @param build the first value and any second one, over the build side's own columns
 */
record RangeTerms(
        List<Expr> build,
        @Nullable Bound lower,
        @Nullable Bound upper,
        @Nullable Bound second) {
    static final RangeTerms NONE = new RangeTerms(List.of(), null, null, null);

    /** That a value of the build side is at least, or else at most, one of the probe side. */
    record Bound(Expr build, Expr probe, boolean atLeast) {}

    static RangeTerms of(Expr condition, int width, boolean buildsLeft) {
        List<Bound> bounds = new ArrayList<>();
        for (Expr term : Conjuncts.of(condition)) {
            int outcomes = Comparisons.outcomes(term) & ~Comparisons.EQUAL;
            int right = outcomes == Comparisons.LESS || outcomes == Comparisons.GREATER
                    ? JoinKeys.rightSide(term, width)
                    : -1;
            if (right >= 0 && !term.argument(0).type().isNested()) {
                Expr[] sides = {term.argument(1 - right), Conjuncts.shifted(term.argument(right), -width)};
                boolean buildFirst = (right == 0) != buildsLeft;
                bounds.add(new Bound(
                        sides[buildsLeft ? 0 : 1],
                        sides[buildsLeft ? 1 : 0],
                        buildFirst == (outcomes == Comparisons.GREATER)));
            }
        }
        if (bounds.isEmpty()) {
            return NONE;
        }
        Expr first = bounds.stream()
                .map(Bound::build)
                .filter(value -> find(bounds, value, true) != null && find(bounds, value, false) != null)
                .findFirst()
                .orElse(bounds.getFirst().build);
        Bound second = bounds.stream()
                .filter(bound -> !bound.build.equals(first))
                .findFirst()
                .orElse(null);
        return new RangeTerms(
                second == null ? List.of(first) : List.of(first, second.build),
                find(bounds, first, true),
                find(bounds, first, false),
                second);
    }

    /** The bounds, over the probe side's own columns. */
    Stream<Expr> probe() {
        return Stream.of(lower, upper, second).filter(Objects::nonNull).map(Bound::probe);
    }

    private static @Nullable Bound find(List<Bound> bounds, Expr value, boolean atLeast) {
        return bounds.stream()
                .filter(bound -> bound.build.equals(value) && bound.atLeast == atLeast)
                .findFirst()
                .orElse(null);
    }
}
