package dev.bitloom.internal.chunk;

import dev.bitloom.table.Schema;

/** The row groups that a table had at one moment. Their memory stays valid until the snapshot is closed. */
public interface Snapshot extends AutoCloseable {
    /** The most rows in a row group. Any row group may have fewer, but none is empty. */
    int MAX_ROWS = 65_536;

    Schema schema();

    int rowGroups();

    int rows(int rowGroup);

    /** A cheap call that reads no data: the chunk's bytes are first touched when its values are. */
    Chunk chunk(int rowGroup, int column);

    /** Decodes a column, and throws if the counts or bounds of a chunk are not those of its values. */
    void verify(int column, Runnable checkpoint);

    @Override
    void close();
}
