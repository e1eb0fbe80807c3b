package dev.bitloom.query;

import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a query, read once with {@link #next()}. They are computed in batches as they are read, so an error may
 * surface at any row. One thread reads a result and closes it; any thread may cancel it. Columns count from 0. Only
 * Bitloom implements this interface.
 */
public interface Result extends AutoCloseable {
    Schema schema();

    /** Moves to the next row, and returns false when there is none. */
    boolean next();

    boolean isNull(int column);

    /**
     * The value as its natural Java class: a boxed number (the next wider one for unsigned types), {@code BigInteger},
     * {@code BigDecimal}, {@code Boolean}, {@code String}, {@code byte[]}, {@code UUID}, a {@code java.time} class,
     * {@link dev.bitloom.table.Interval} or a {@code List}.
     */
    @Nullable
    Object get(int column);

    /** As {@link #get(int)}, for the column of this name. */
    @Nullable
    Object get(String column);

    /** A number that is exactly a {@code long}. A null, or any other value, is an exception. */
    long getLong(int column);

    /** The {@code double} nearest to a number. A null, or any other value, is an exception. */
    double getDouble(int column);

    /** A boolean. A null, or any other value, is an exception. */
    boolean getBoolean(int column);

    /** Any value as the text that {@code CAST(value AS VARCHAR)} gives. */
    @Nullable
    String getString(int column);

    /** Reads the remaining rows into lists of the values that {@link #get(int)} gives. */
    List<List<@Nullable Object>> toList();

    /** Reads the remaining rows into a new compressed table, which the caller closes. */
    Table toTable();

    /** Makes the reader fail soon with a cancellation. */
    void cancel();

    /** The next few rows as an aligned table. It does not move the cursor. */
    @Override
    String toString();

    @Override
    void close();
}
