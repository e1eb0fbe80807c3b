package dev.bitloom.table;

/**
 * Rows held in compressed columns, off the Java heap or in a mapped file. Threads may share a table. Whoever builds or
 * opens one closes it, unless a database has taken it over. Only Bitloom implements this interface.
 */
public interface Table extends AutoCloseable {
    Schema schema();

    long rowCount();

    /** The bytes of all chunks and dictionaries, which are the same in memory and on disk. */
    long sizeInBytes();

    /**
     * Frees the table's memory once running queries have finished with it. Any later use throws an
     * {@link IllegalStateException}. Closing twice does nothing.
     */
    @Override
    void close();
}
