package dev.bitloom.query.internal.sql;

import dev.bitloom.table.DataType;
import java.util.function.Consumer;

/** Stands in for the value of a parameter. It is bound as NULL, and keeps the first type that it is cast to. */
public final class ParameterProbe implements Consumer<DataType> {
    private DataType type = DataType.NULL;

    @Override
    public void accept(DataType wanted) {
        type = type.kind() == DataType.Kind.NULL ? wanted : type;
    }

    /** The type of NULL, if nothing in the statement asks for another. */
    public DataType type() {
        return type;
    }
}
