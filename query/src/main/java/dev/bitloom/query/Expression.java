package dev.bitloom.query;

import dev.bitloom.table.DataType;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * An expression for the query builder, begun with {@link Expressions}. Immutable. Wherever a method takes an
 * {@code Object}, it is another expression or a Java value, so a {@code String} there is text and not a column's name.
 * Each method means what its SQL counterpart does. Only Bitloom implements this interface.
 */
public interface Expression {
    /** Names the column that this expression gives. */
    Expression as(String name);

    Expression eq(Object other);

    Expression ne(Object other);

    Expression lt(Object other);

    Expression le(Object other);

    Expression gt(Object other);

    Expression ge(Object other);

    /** Both bounds are included. */
    Expression between(Object low, Object high);

    Expression in(@Nullable Object... candidates);

    Expression in(Collection<?> candidates);

    Expression isNull();

    Expression isNotNull();

    Expression isDistinctFrom(@Nullable Object other);

    Expression like(Object pattern);

    Expression like(Object pattern, char escape);

    Expression ilike(Object pattern);

    Expression ilike(Object pattern, char escape);

    Expression and(Expression other);

    Expression or(Expression other);

    Expression not();

    Expression plus(Object other);

    Expression minus(Object other);

    Expression times(Object other);

    /** Floating-point division, even of integers. */
    Expression dividedBy(Object other);

    Expression mod(Object other);

    Expression negate();

    /** SQL's {@code ||}. */
    Expression concat(Object other);

    Expression cast(DataType type);

    /** A cast that gives null for a value that it cannot convert. */
    Expression tryCast(DataType type);

    /** Makes this aggregate take each value once. */
    Expression distinct();

    /** Makes this aggregate take only the rows that meet a condition. */
    Expression filter(Expression condition);

    /** Ascending order, with nulls last. */
    SortKey asc();

    /** Descending order, with nulls last. */
    SortKey desc();
}
