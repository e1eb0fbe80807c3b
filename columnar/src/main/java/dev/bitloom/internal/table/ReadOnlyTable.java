package dev.bitloom.internal.table;

import dev.bitloom.error.BitloomException;
import dev.bitloom.table.ColumnStorage;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table as someone sees it who may neither add to it nor close it. */
public record ReadOnlyTable(Table table) implements Table {
    static BitloomException refusal() {
        return new BitloomException(
                BitloomException.Kind.DENIED, "The table comes from a read-only connection, so it takes no rows.");
    }

    @Override
    public Schema schema() {
        return table.schema();
    }

    @Override
    public long rowCount() {
        return table.rowCount();
    }

    @Override
    public long sizeInBytes() {
        return table.sizeInBytes();
    }

    @Override
    public @Nullable Object get(long row, int column) {
        return table.get(row, column);
    }

    @Override
    public void forEachRow(Consumer<? super List<@Nullable Object>> action) {
        table.forEachRow(action);
    }

    @Override
    public List<ColumnStorage> inspect() {
        return table.inspect();
    }

    @Override
    public TableAppender appender() {
        throw refusal();
    }

    @Override
    public void close() {
        // Its database closes it.
    }
}
