package dev.bitloom.table;

/**
 * A value of SQL's {@code INTERVAL} type. The three parts are independent, because months and days vary in length.
 * Immutable.
 */
public record Interval(int months, int days, long micros) {}
