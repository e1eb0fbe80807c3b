package dev.bitloom.internal.driver.result;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A few rows of metadata, gathered and then read as a result set. */
public final class MetaDataRows implements BatchSource {
    private final Schema schema;
    private final Values[] columns;
    private boolean given;

    /** Takes names between spaces. One that starts with {@code #} is an integer, with {@code ?} a boolean, others text. */
    public MetaDataRows(String names) {
        this(new Schema(Stream.of(names.split(" "))
                .map(name -> switch (name.charAt(0)) {
                    case '#' -> new Column(name.substring(1), DataType.INT32);
                    case '?' -> new Column(name.substring(1), DataType.BOOLEAN);
                    default -> new Column(name, DataType.STRING);
                })
                .toList()));
    }

    MetaDataRows(Schema schema) {
        this.schema = schema;
        columns = Batch.columnsOf(schema);
    }

    /** Adds a row, with nulls after the values given. */
    public MetaDataRows add(@Nullable Object... values) {
        for (int i = 0; i < columns.length; i++) {
            JavaValues.append(schema.column(i).type(), columns[i], i < values.length ? values[i] : null);
        }
        return this;
    }

    public ResultSet results() throws SQLException {
        return new DriverResultSet(null, this, 0);
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public @Nullable Batch next() {
        boolean none = given || columns[0].size == 0;
        given = true;
        return none ? null : new Batch(columns[0].size, columns);
    }

    @Override
    public void close() {
        given = true;
    }
}
