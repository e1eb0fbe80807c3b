package dev.bitloom.internal.table;

import dev.bitloom.table.Table;

/** The way from a public table to its chunks. */
public final class Snapshots {
    private Snapshots() {}

    /** The table's rows as of now, which the caller closes. A closed table is an {@link IllegalStateException}. */
    public static TableSnapshot of(Table table) {
        return StoredTable.of(table).snapshot();
    }
}
