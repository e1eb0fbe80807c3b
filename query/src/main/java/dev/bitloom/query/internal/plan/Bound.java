package dev.bitloom.query.internal.plan;

import dev.bitloom.table.Schema;

/** A query whose names and types have been checked. */
public record Bound(Plan plan, Schema schema) {}
