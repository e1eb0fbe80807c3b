package dev.bitloom.internal.parquet.page;

import dev.bitloom.internal.batch.Values;
import java.io.IOException;

/** The values of a page that has no dictionary, in order and without nulls. */
public interface ValueDecoder {
    /** Appends the next values, in their logical form. */
    void read(int count, Values out) throws IOException;

    void skip(int count) throws IOException;
}
