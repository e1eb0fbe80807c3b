package dev.bitloom.internal.driver.parameter;

import dev.bitloom.internal.driver.base.SelfWrapper;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.type.JdbcType;
import dev.bitloom.table.DataType;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** The types that a statement converts its parameters to. One of the type of NULL takes any value as it is. */
public final class ParameterTypes extends SelfWrapper implements ParameterMetaData {
    private final List<DataType> types;

    public ParameterTypes(List<DataType> types) {
        this.types = types;
    }

    private DataType at(int position) throws SQLException {
        return types.get(SqlErrors.index(position, types.size(), "parameter"));
    }

    private boolean isAny(int position) throws SQLException {
        return at(position).kind() == DataType.Kind.NULL;
    }

    @Override
    public int getParameterCount() {
        return types.size();
    }

    @Override
    public int isNullable(int position) throws SQLException {
        at(position);
        return parameterNullableUnknown;
    }

    @Override
    public boolean isSigned(int position) throws SQLException {
        return JdbcType.isSigned(at(position));
    }

    @Override
    public int getPrecision(int position) throws SQLException {
        return JdbcType.of(at(position)).precision();
    }

    @Override
    public int getScale(int position) throws SQLException {
        return JdbcType.of(at(position)).scale();
    }

    @Override
    public int getParameterType(int position) throws SQLException {
        return JdbcType.of(at(position)).code();
    }

    @Override
    public String getParameterTypeName(int position) throws SQLException {
        return isAny(position) ? "ANY" : at(position).toString();
    }

    @Override
    public String getParameterClassName(int position) throws SQLException {
        return (isAny(position) ? Object.class : JdbcType.of(at(position)).javaClass()).getName();
    }

    @Override
    public int getParameterMode(int position) throws SQLException {
        at(position);
        return parameterModeIn;
    }
}
