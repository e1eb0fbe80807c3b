package dev.bitloom.internal.table;

/**
 * A parameter that is an instant beside a timestamp with a zone, and a local time elsewhere, as JDBC's Timestamp is. The
 * two readings are a {@code LocalDateTime} and an {@code Instant}, or lists or maps of one shape that hold them.
 */
public record ZonedParameter(Object local, Object instant) {}
