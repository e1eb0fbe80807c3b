package dev.bitloom.query.internal.plan;

import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.query.internal.run.Run;
import dev.bitloom.table.Schema;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** A table or file that a query reads. */
public interface Source {
    /** What messages and plans call it. */
    String name();

    Schema schema();

    /** Its rows as of now, which stay valid until the run ends. Only the given columns will be read, and no more than the first {@code rows}. */
    View open(BitSet columns, long rows, Run run);

    /** A snapshot, and the place in it of each column of the schema. */
    record View(Snapshot snapshot, IntUnaryOperator stored) {}
}
