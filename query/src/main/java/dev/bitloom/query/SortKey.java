package dev.bitloom.query;

/**
 * One key of an ordering, made by {@link Expression#asc()} or {@link Expression#desc()}. Immutable. Only Bitloom
 * implements this interface.
 */
public interface SortKey {
    /** The same order with nulls before all values. */
    SortKey nullsFirst();
}
