package dev.bitloom.internal.files.scan;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.query.internal.seam.ColumnCast;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;

/** Casts the values that one file has for a column to the column's type in the table. For one thread. */
final class ColumnConversion {
    private final ColumnCast cast;
    private final Values whole;

    private final Values out;
    private final Scratch scratch = new Scratch();

    /** The place names the file or folder in an error. */
    ColumnConversion(DataType from, Column column, Object place) {
        cast = new ColumnCast(from, column.type(), failure -> ForeignValues.failure(place, column.name(), failure));
        whole = Values.of(from);

        out = Values.of(column.type());
    }

    /** Valid until the next call. */
    Values apply(Chunk chunk) {
        Values values = PlainChunk.valuesOf(chunk, whole, scratch);
        out.clear();
        cast.append(values, out);
        return out;
    }

    long sizeInBytes() {
        return whole.sizeInBytes() + out.sizeInBytes();
    }
}
