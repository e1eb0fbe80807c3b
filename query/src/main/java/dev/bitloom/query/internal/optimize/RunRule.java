package dev.bitloom.query.internal.optimize;

/**
 * The rules that each run applies anew. The first ones, whose classes are in {@code reshape}, rewrite the whole plan before it
 * is opened. The others, in {@code runtime}, rewrite each step as it is opened, in their order.
 */
public enum RunRule {
    GROUP_ONCE_FOR_UNION,
    NARROW_BY_KEY_RANGES,
    DROP_UNREAD_LEFT_JOIN,
    JOIN_TO_KEY_FILTER,
    DROP_GROUP_OF_UNIQUE_ROWS,
    AGGREGATE_BELOW_JOIN,
    GROUP_ONCE_FOR_DISTINCT,
    FETCH_COLUMNS_AFTER_TOP_N,
    /** No operator runs a join of more than two inputs, so this rule cannot be switched off. */
    ORDER_JOINS,
    READ_FIELDS_AS_COLUMNS,
    /** A grouping's input gives only the columns of the aggregates that are used, so this rule cannot be switched off. */
    DROP_UNUSED_AGGREGATES,
    /** A join applies it to its probe side, once it has read the build side. */
    FILTER_BY_JOIN_KEYS
}
