package dev.bitloom.query.internal.optimize;

/** The rules that a run applies to each step as it opens it, in their order. Their classes are in {@code runtime}. */
public enum RunRule {
    /** No operator runs a join of more than two inputs, so this rule cannot be switched off. */
    ORDER_JOINS,
    READ_FIELDS_AS_COLUMNS,
    /** A grouping's input gives only the columns of the aggregates that are used, so this rule cannot be switched off. */
    DROP_UNUSED_AGGREGATES,
    /** A join applies it to its probe side, once it has read the build side. */
    FILTER_BY_JOIN_KEYS
}
