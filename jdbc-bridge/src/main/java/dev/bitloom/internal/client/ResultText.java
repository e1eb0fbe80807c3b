package dev.bitloom.internal.client;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.internal.seam.Engines;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.DataType;

/** What the command needs to print a result. */
public final class ResultText {
    private ResultText() {}

    /** Runs a statement. Closing the source closes its result. */
    public static BatchSource rows(Prepared statement) {
        return Engines.batches(statement.run());
    }

    /** A value as SQL shows it. */
    public static String of(DataType type, Values values, int row) {
        return SqlValues.format(type, values, row);
    }
}
