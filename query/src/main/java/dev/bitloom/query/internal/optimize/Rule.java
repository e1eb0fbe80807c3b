package dev.bitloom.query.internal.optimize;

import dev.bitloom.query.internal.optimize.filter.FilterBelowGroup;
import dev.bitloom.query.internal.optimize.filter.FilterBelowJoin;
import dev.bitloom.query.internal.optimize.filter.FilterBelowProjection;
import dev.bitloom.query.internal.optimize.filter.FilterBelowSort;
import dev.bitloom.query.internal.optimize.filter.FilterBelowUnion;
import dev.bitloom.query.internal.optimize.filter.FilterBelowUnnest;
import dev.bitloom.query.internal.optimize.filter.FilterBelowWindow;
import dev.bitloom.query.internal.optimize.filter.FilterIntoInnerJoin;
import dev.bitloom.query.internal.optimize.filter.FilterIntoScan;
import dev.bitloom.query.internal.optimize.filter.MergeFilters;
import dev.bitloom.query.internal.optimize.filter.RankFilterToTopN;
import dev.bitloom.query.internal.optimize.group.ConstantOutOfSum;
import dev.bitloom.query.internal.optimize.group.DropDependentKeys;
import dev.bitloom.query.internal.optimize.group.DropSortBelowGroup;
import dev.bitloom.query.internal.optimize.group.GroupIntervalsByLength;
import dev.bitloom.query.internal.optimize.group.ProjectionIntoGroup;
import dev.bitloom.query.internal.optimize.join.ImpliedFilterBelowJoin;
import dev.bitloom.query.internal.optimize.join.InnerConditionIntoInputs;
import dev.bitloom.query.internal.optimize.join.JoinConditionIntoInputs;
import dev.bitloom.query.internal.optimize.join.KeylessSemiJoinToOneRow;
import dev.bitloom.query.internal.optimize.join.MergeInnerJoins;
import dev.bitloom.query.internal.optimize.join.OuterJoinBelowInnerJoin;
import dev.bitloom.query.internal.optimize.join.ProjectionAboveInnerJoin;
import dev.bitloom.query.internal.optimize.join.RightJoinToLeft;
import dev.bitloom.query.internal.optimize.join.SemiJoinByExtremes;
import dev.bitloom.query.internal.optimize.join.SimplifyOuterJoin;
import dev.bitloom.query.internal.optimize.subquery.ComputeSubqueryOnce;
import dev.bitloom.query.internal.optimize.subquery.SubqueryToJoin;
import dev.bitloom.query.internal.optimize.subquery.SubqueryToSemiJoin;
import dev.bitloom.query.internal.plan.Plan;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rules that rewrite a plan, in the order in which they are tried on a step. Each names the kind of step that it
 * applies to, and perhaps the kind of that step's input. Its class has the same name, and is loaded only when they match.
 *
 * <p>A rule gives a step with the same columns and rows, or null if it does not apply.
 */
public enum Rule {
    INLINE_SHARED_ROWS(Plan.Shared.class),
    DROP_DEPENDENT_KEYS(Plan.Group.class),
    COMPUTE_SUBQUERY_ONCE(Plan.class),
    SUBQUERY_TO_SEMI_JOIN(Plan.Filter.class),
    SUBQUERY_TO_JOIN(Plan.class),
    MERGE_FILTERS(Plan.Filter.class, Plan.Filter.class),
    FILTER_INTO_SCAN(Plan.Filter.class, Plan.Scan.class),
    FILTER_BELOW_PROJECTION(Plan.Filter.class, Plan.Project.class),
    FILTER_BELOW_SORT(Plan.Filter.class, Plan.Sort.class),
    FILTER_BELOW_GROUP(Plan.Filter.class, Plan.Group.class),
    FILTER_BELOW_UNION(Plan.Filter.class, Plan.Union.class),
    FILTER_BELOW_UNNEST(Plan.Filter.class, Plan.Unnest.class),
    RANK_FILTER_TO_TOP_N(Plan.Filter.class, Plan.Window.class),
    FILTER_BELOW_WINDOW(Plan.Filter.class, Plan.Window.class),
    SIMPLIFY_OUTER_JOIN(Plan.Filter.class, Plan.Join.class),
    FILTER_BELOW_JOIN(Plan.Filter.class, Plan.Join.class),
    FILTER_INTO_INNER_JOIN(Plan.Filter.class, Plan.Product.class),
    OUTER_JOIN_BELOW_INNER_JOIN(Plan.Product.class),
    PROJECTION_ABOVE_INNER_JOIN(Plan.Product.class),
    MERGE_INNER_JOINS(Plan.Product.class),
    INNER_CONDITION_INTO_INPUTS(Plan.Product.class),
    RIGHT_JOIN_TO_LEFT(Plan.Join.class),
    JOIN_CONDITION_INTO_INPUTS(Plan.Join.class),
    KEYLESS_SEMI_JOIN_TO_ONE_ROW(Plan.Join.class),
    SEMI_JOIN_BY_EXTREMES(Plan.Join.class),
    IMPLIED_FILTER_BELOW_JOIN(Plan.Join.class),
    MERGE_PROJECTIONS(Plan.Project.class, Plan.Project.class),
    PROJECTION_INTO_GROUP(Plan.Group.class, Plan.Project.class),
    DROP_SORT_BELOW_GROUP(Plan.Group.class, Plan.Sort.class),
    CONSTANT_OUT_OF_SUM(Plan.Group.class),
    GROUP_INTERVALS_BY_LENGTH(Plan.Group.class),
    LIMIT_ZERO_TO_EMPTY(Plan.Limit.class),
    LIMIT_BELOW_PROJECTION(Plan.Limit.class, Plan.Project.class),
    LIMITED_SORT_TO_TOP_N(Plan.Limit.class, Plan.Sort.class),
    /** It applies to no single step, but to the whole plan after the others. */
    FILTER_INTO_SHARED_ROWS(Plan.Let.class);

    /** No operator runs what these rules replace, so they cannot be switched off. */
    static final Set<Rule> REQUIRED = EnumSet.of(SUBQUERY_TO_JOIN, RIGHT_JOIN_TO_LEFT, GROUP_INTERVALS_BY_LENGTH);

    static final Set<Rule> OF_SUBQUERIES = EnumSet.of(COMPUTE_SUBQUERY_ONCE, SUBQUERY_TO_SEMI_JOIN, SUBQUERY_TO_JOIN);

    private final Class<? extends Plan> stepKind;
    private final Class<? extends Plan> inputKind;

    Rule(Class<? extends Plan> stepKind) {
        this(stepKind, Plan.class);
    }

    Rule(Class<? extends Plan> stepKind, Class<? extends Plan> inputKind) {
        this.stepKind = stepKind;
        this.inputKind = inputKind;
    }

    /** {@code input} is the step's first. */
    @Nullable
    Plan apply(Plan step, Plan input, Optimizer optimizer) {
        if (!stepKind.isInstance(step) || !inputKind.isInstance(input)) {
            return null;
        }
        return switch (this) {
            case INLINE_SHARED_ROWS -> InlineSharedRows.apply((Plan.Shared) step, optimizer.census());
            case DROP_DEPENDENT_KEYS -> DropDependentKeys.apply((Plan.Group) step, optimizer);
            case COMPUTE_SUBQUERY_ONCE -> ComputeSubqueryOnce.apply(step, optimizer.subqueries());
            case SUBQUERY_TO_SEMI_JOIN -> SubqueryToSemiJoin.apply((Plan.Filter) step, optimizer.subqueries());
            case SUBQUERY_TO_JOIN -> SubqueryToJoin.apply(step, optimizer.subqueries());
            case MERGE_FILTERS -> MergeFilters.apply((Plan.Filter) step, (Plan.Filter) input, optimizer);
            case FILTER_INTO_SCAN -> FilterIntoScan.apply((Plan.Filter) step, (Plan.Scan) input);
            case FILTER_BELOW_PROJECTION ->
                FilterBelowProjection.apply((Plan.Filter) step, (Plan.Project) input, optimizer);
            case FILTER_BELOW_SORT -> FilterBelowSort.apply((Plan.Filter) step, (Plan.Sort) input, optimizer);
            case FILTER_BELOW_GROUP -> FilterBelowGroup.apply((Plan.Filter) step, (Plan.Group) input, optimizer);
            case FILTER_BELOW_UNION -> FilterBelowUnion.apply((Plan.Filter) step, (Plan.Union) input, optimizer);
            case FILTER_BELOW_UNNEST -> FilterBelowUnnest.apply((Plan.Filter) step, (Plan.Unnest) input, optimizer);
            case RANK_FILTER_TO_TOP_N -> RankFilterToTopN.apply((Plan.Filter) step, (Plan.Window) input, optimizer);
            case FILTER_BELOW_WINDOW -> FilterBelowWindow.apply((Plan.Filter) step, (Plan.Window) input, optimizer);
            case SIMPLIFY_OUTER_JOIN -> SimplifyOuterJoin.apply((Plan.Filter) step, (Plan.Join) input, optimizer);
            case FILTER_BELOW_JOIN -> FilterBelowJoin.apply((Plan.Filter) step, (Plan.Join) input, optimizer);
            case FILTER_INTO_INNER_JOIN ->
                FilterIntoInnerJoin.apply((Plan.Filter) step, (Plan.Product) input, optimizer);
            case OUTER_JOIN_BELOW_INNER_JOIN -> OuterJoinBelowInnerJoin.apply((Plan.Product) step, optimizer);
            case PROJECTION_ABOVE_INNER_JOIN -> ProjectionAboveInnerJoin.apply((Plan.Product) step, optimizer);
            case MERGE_INNER_JOINS -> MergeInnerJoins.apply((Plan.Product) step, optimizer);
            case INNER_CONDITION_INTO_INPUTS -> InnerConditionIntoInputs.apply((Plan.Product) step, optimizer);
            case RIGHT_JOIN_TO_LEFT -> RightJoinToLeft.apply((Plan.Join) step, optimizer);
            case JOIN_CONDITION_INTO_INPUTS -> JoinConditionIntoInputs.apply((Plan.Join) step, optimizer);
            case KEYLESS_SEMI_JOIN_TO_ONE_ROW -> KeylessSemiJoinToOneRow.apply((Plan.Join) step, optimizer);
            case SEMI_JOIN_BY_EXTREMES -> SemiJoinByExtremes.apply((Plan.Join) step, optimizer);
            case IMPLIED_FILTER_BELOW_JOIN -> ImpliedFilterBelowJoin.apply((Plan.Join) step, optimizer);
            case MERGE_PROJECTIONS -> MergeProjections.apply((Plan.Project) step, (Plan.Project) input);
            case PROJECTION_INTO_GROUP -> ProjectionIntoGroup.apply((Plan.Group) step, (Plan.Project) input, optimizer);
            case DROP_SORT_BELOW_GROUP -> DropSortBelowGroup.apply((Plan.Group) step, (Plan.Sort) input, optimizer);
            case CONSTANT_OUT_OF_SUM -> ConstantOutOfSum.apply((Plan.Group) step);
            case GROUP_INTERVALS_BY_LENGTH -> GroupIntervalsByLength.apply((Plan.Group) step);
            case LIMIT_ZERO_TO_EMPTY -> LimitZeroToEmpty.apply((Plan.Limit) step);
            case LIMIT_BELOW_PROJECTION ->
                LimitBelowProjection.apply((Plan.Limit) step, (Plan.Project) input, optimizer);
            case LIMITED_SORT_TO_TOP_N -> LimitedSortToTopN.apply((Plan.Limit) step, (Plan.Sort) input);
            case FILTER_INTO_SHARED_ROWS -> null;
        };
    }
}
