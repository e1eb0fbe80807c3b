package dev.bitloom.arrow;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.column.IntegerColumn;
import dev.bitloom.column.IntegerScan;
import dev.bitloom.internal.arrow.array.ExportingReader;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * Converts between integer columns and Arrow vectors, keeping their names and types. Everything is copied: what is passed in
 * stays the caller's, and what comes back is the caller's to close. Threads may call these methods at once.
 */
public final class ArrowColumns {
    private ArrowColumns() {}

    /** Encodes a vector of any type that an {@link IntegerColumn} holds, under the balanced policy. */
    public static IntegerColumn from(ValueVector vector) {
        return from(vector, Policy.BALANCED);
    }

    public static IntegerColumn from(ValueVector vector, Policy policy) {
        try (Table table = ArrowTables.from(VectorSchemaRoot.of((FieldVector) vector), null, policy)) {
            return IntegerColumn.of(table, 0);
        }
    }

    /** The selected rows of a column, a chunk or any other scan, with their nulls. */
    public static FieldVector toVector(IntegerScan rows, BufferAllocator allocator) {
        long[] gathered = rows.toArray();
        BitBuffer validity = rows.validity();
        Ints values = new Ints();
        values.reset(gathered.length);
        System.arraycopy(gathered, 0, values.values, 0, gathered.length);
        validity.copyWords(0, gathered.length, values.validity, 0);
        values.hasNulls = !validity.all();
        Batch batch = new Batch(gathered.length, new Values[] {values});
        return ExportingReader.export(Schema.of(rows.column()), batch, allocator)
                .getVector(0);
    }
}
