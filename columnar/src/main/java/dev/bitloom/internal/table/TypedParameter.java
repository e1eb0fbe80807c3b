package dev.bitloom.internal.table;

import dev.bitloom.table.DataType;

/** A parameter whose class does not tell its type, such as a struct, whose fields come as a map or a list. */
public record TypedParameter(DataType type, Object value) {}
