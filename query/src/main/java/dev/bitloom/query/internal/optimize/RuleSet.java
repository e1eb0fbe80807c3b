package dev.bitloom.query.internal.optimize;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The rules that are switched on. Users' queries have all; tests switch some off, to find which of them changes an answer.
 *
 * @param ignoresCost whether the rules that weigh costs apply wherever they are right, so that small tables reach them
 * @param applied hears of each rule that rewrites a step
 */
public record RuleSet(Set<Rule> planning, Set<RunRule> running, boolean ignoresCost, Consumer<Enum<?>> applied) {
    public static final RuleSet ALL = new RuleSet(EnumSet.allOf(Rule.class), EnumSet.allOf(RunRule.class));

    public RuleSet(Set<Rule> planning, Set<RunRule> running) {
        this(planning, running, false, _ -> {});
    }

    public RuleSet ignoringCost(Consumer<Enum<?>> listener) {
        return new RuleSet(planning, running, true, listener);
    }

    /** The rules that can be switched off. */
    public static List<Enum<?>> optional() {
        List<Enum<?>> rules = new ArrayList<>(ALL.planning);
        rules.addAll(ALL.running);
        rules.removeAll(Rule.REQUIRED);
        rules.removeAll(List.of(RunRule.ORDER_JOINS, RunRule.DROP_UNUSED_AGGREGATES));
        return rules;
    }

    /** All rules but some optional ones. */
    public static RuleSet without(Collection<? extends Enum<?>> off) {
        if (!optional().containsAll(off)) {
            throw new IllegalArgumentException("Not all of " + off + " are optional");
        }
        Set<Rule> planning = EnumSet.allOf(Rule.class);
        Set<RunRule> running = EnumSet.allOf(RunRule.class);
        planning.removeIf(off::contains);
        running.removeIf(off::contains);
        return new RuleSet(planning, running);
    }
}
