package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.filter.LongRangeSet;
import dev.bitloom.internal.filter.RangeSetFilter;
import dev.bitloom.query.internal.expr.BatchFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.expr.PerEntryEvaluator;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.function.Comparisons;
import dev.bitloom.query.internal.value.IntDomain;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a filter into conditions that statistics and packed values can answer, wherever it allows. */
final class ConditionCompiler {
    private static final int PROBES = 64;
    // Uniting more ranges than these takes longer than testing them apart.
    private static final int MAX_MERGED = 4096;

    private final SharedScan table;

    ConditionCompiler(SharedScan table) {
        this.table = table;
    }

    Condition of(Expr expr) {
        if (expr.form() == Expr.Form.AND || expr.form() == Expr.Form.OR) {
            return combine(expr);
        }
        boolean negated = expr.isCall("not");
        Expr test = negated ? expr.argument(0) : expr;
        if (negated && (test.form() == Expr.Form.AND || test.form() == Expr.Form.OR)) {
            List<Expr> terms = test.arguments().stream().map(Comparisons::not).toList();
            return of(Expr.junction(test.form() == Expr.Form.AND ? Expr.Form.OR : Expr.Form.AND, terms));
        }
        if (test.isCall("is_null") && test.argument(0).bare().isColumn()) {
            return inRanges(
                    test.argument(0).bare().index(), negated ? LongRangeSet.ALL : LongRangeSet.NONE, !negated, expr);
        }
        LongRangeSet keys = expr.form() == Expr.Form.CALL
                        && expr.operation().kernel() instanceof KeyFilter filter
                        && expr.argument(0).isColumn()
                ? filter.ranges()
                : null;
        ValueRange bounds =
                keys == null ? null : table.facts(expr.argument(0).index()).range();
        if (keys != null && bounds != null && RangeSetFilter.suitsBitmap(keys, bounds.min(), bounds.max())) {
            return inRanges(expr.argument(0).index(), keys, false, expr);
        }
        Expr text = PerEntryEvaluator.soleText(expr);
        if (text != null) {
            return onText(text.index(), expr);
        }
        Expr subject = test.isColumn() ? test : test.arguments().isEmpty() ? null : risingColumn(test.argument(0));
        LongRangeSet ranges = subject == null ? null : ranges(test, subject);
        if (subject == null || ranges == null) {
            return ComputedCondition.of(expr, table.schema());
        }
        return inRanges(subject.index(), negated ? ranges.complement() : ranges, false, expr);
    }

    private Condition inRanges(int column, LongRangeSet ranges, boolean nulls, Expr expr) {
        // Only a set of many ranges needs the column's bounds, which take a pass over its statistics.
        ValueRange bounds = ranges.count() > 1 ? table.facts(column).range() : null;
        return new RangeCondition(
                column, new IntSetFilter(ranges, nulls, bounds == null ? ValueRange.ALL : bounds), expr);
    }

    private Condition onText(int column, Expr expr) {
        return new TextCondition(column, expr, table.likelyEntries(column));
    }

    /** The column of which an expression is a function that never falls. */
    private static @Nullable Expr risingColumn(Expr expr) {
        if (expr.isColumn()) {
            return expr;
        }
        if (expr.form() != Expr.Form.CALL || !expr.operation().has(Operation.RISING)) {
            return null;
        }
        for (Expr other : expr.arguments().subList(1, expr.arguments().size())) {
            if (!other.isConstant()) {
                return null;
            }
        }
        return risingColumn(expr.argument(0));
    }

    /** The values of a column for which a test is true, if they can be worked out. */
    private @Nullable LongRangeSet ranges(Expr test, Expr column) {
        if (test.isColumn()) {
            return LongRangeSet.of(1, 1);
        }
        int outcomes = Comparisons.outcomes(test);
        if ((outcomes == 0 && !test.isCall("in")) || !test.argument(1).isConstant()) {
            return null;
        }
        Values constants = test.argument(1).value();
        boolean floating = column.type().isFloatingPoint();
        ValueRange bounds = floating || !IntDomain.of(column.type()).wide()
                ? ValueRange.ALL
                : table.facts(column.index()).range();
        if (bounds == null) {
            return null;
        }
        if (!test.argument(0).bare().isColumn() || (constants instanceof Ints ints && ints.wide)) {
            return outcomes == 0 || floating ? null : preimage(test, column, outcomes);
        }
        // For a double or a long, the fingerprint is the word that sorts as the value does.
        if (outcomes != 0) {
            return comparing(outcomes, constants.fingerprint(0));
        }
        long[] points = new long[constants.size];
        for (int i = 0; i < constants.size; i++) {
            points[i] = constants.fingerprint(i);
        }
        return LongRangeSet.ofValues(points);
    }

    /** The values that compare with a constant in one of the given ways. */
    private static LongRangeSet comparing(int outcomes, long constant) {
        return switch (outcomes) {
            case Comparisons.EQUAL -> LongRangeSet.of(constant, constant);
            case Comparisons.LESS | Comparisons.EQUAL -> LongRangeSet.of(Long.MIN_VALUE, constant);
            case Comparisons.GREATER | Comparisons.EQUAL -> LongRangeSet.of(constant, Long.MAX_VALUE);
            default -> comparing(7 - outcomes, constant).complement();
        };
    }

    /** Searches the column's range for where a rising function reaches the constant, and where it passes it. */
    private @Nullable LongRangeSet preimage(Expr test, Expr column, int outcomes) {
        ValueRange bounds = table.facts(column.index()).range();
        if (bounds == null) {
            return null;
        }
        Expr function = test.argument(0).over(_ -> Expr.column(0, column.type()));
        LongRangeSet reached;
        LongRangeSet passed;
        try {
            reached = trueFrom(
                    Comparisons.compare(Comparisons.GREATER | Comparisons.EQUAL, function, test.argument(1)), bounds);
            passed = trueFrom(Comparisons.compare(Comparisons.GREATER, function, test.argument(1)), bounds);
        } catch (BitloomException forSomeValue) {
            QueryErrors.rethrowUnlessOfValue(forSomeValue);
            return null;
        }
        return LongRangeSet.union(List.of(
                (outcomes & Comparisons.LESS) != 0 ? reached.complement() : LongRangeSet.NONE,
                (outcomes & Comparisons.EQUAL) != 0
                        ? LongRangeSet.intersection(List.of(reached, passed.complement()))
                        : LongRangeSet.NONE,
                (outcomes & Comparisons.GREATER) != 0 ? passed : LongRangeSet.NONE));
    }

    private static LongRangeSet trueFrom(Expr condition, ValueRange bounds) {
        Evaluator evaluator = new ExprCompiler().compile(condition);
        BatchFrame frame = new BatchFrame(0);
        Ints probes = new Ints();
        long low = bounds.min();
        long high = bounds.max();
        while (true) {
            long step = Long.divideUnsigned(high - low, PROBES - 1) + 1;
            probes.clear();
            probes.append(low);
            for (long value = low; Long.compareUnsigned(high - value, step) > 0; value += step) {
                probes.append(value + step);
            }
            probes.append(high);
            probes.bound(low, high);
            Ints truth = (Ints) evaluator.evaluate(frame.show(probes.size, probes));
            int first = 0;
            while (first < probes.size && truth.values[first] == 0) {
                first++;
            }
            if (first == probes.size) {
                return LongRangeSet.NONE;
            }
            if (first == 0 || step == 1) {
                return LongRangeSet.of(probes.values[first], Long.MAX_VALUE);
            }
            low = probes.values[first - 1];
            high = probes.values[first];
        }
    }

    /** Makes one condition of all the terms that test the same column in the same way. */
    private Condition combine(Expr expr) {
        Map<Object, List<Condition>> kinds = new LinkedHashMap<>();
        for (Expr term : expr.arguments()) {
            Condition condition = of(term);
            Object kind = switch (condition) {
                case RangeCondition ranges when ranges.test().ranges.count() <= MAX_MERGED -> ranges.column();
                case TextCondition text when !term.fails() -> ~text.column();
                default -> new Object();
            };
            kinds.computeIfAbsent(kind, _ -> new ArrayList<>()).add(condition);
        }
        List<Condition> conditions = new ArrayList<>();
        for (List<Condition> alike : kinds.values()) {
            conditions.add(alike.size() == 1 ? alike.getFirst() : merge(expr.form(), alike));
        }
        return conditions.size() == 1
                ? conditions.getFirst()
                : new AndOrCondition(expr.form() == Expr.Form.AND, conditions, expr);
    }

    private Condition merge(Expr.Form form, List<Condition> alike) {
        List<Expr> terms = new ArrayList<>();
        List<LongRangeSet> sets = new ArrayList<>();
        int withNulls = 0;
        for (Condition condition : alike) {
            terms.add(condition.expr());
            if (condition instanceof RangeCondition ranges) {
                sets.add(ranges.test().ranges);
                withNulls += ranges.test().nulls ? 1 : 0;
            }
        }
        Expr expr = Expr.junction(form, terms);
        if (alike.getFirst() instanceof TextCondition text) {
            return onText(text.column(), expr);
        }
        int column = ((RangeCondition) alike.getFirst()).column();
        return form == Expr.Form.AND
                ? inRanges(column, LongRangeSet.intersection(sets), withNulls == sets.size(), expr)
                : inRanges(column, LongRangeSet.union(sets), withNulls > 0, expr);
    }
}
