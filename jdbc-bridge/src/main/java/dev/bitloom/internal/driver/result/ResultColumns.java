package dev.bitloom.internal.driver.result;

import dev.bitloom.internal.driver.base.SelfWrapper;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.type.JdbcType;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;

/** The columns of a result. */
public final class ResultColumns extends SelfWrapper implements ResultSetMetaData {
    private static final int USUAL_TEXT_WIDTH = 40;

    private final Schema schema;

    public ResultColumns(Schema schema) {
        this.schema = schema;
    }

    private Column at(int column) throws SQLException {
        return schema.column(SqlErrors.index(column, schema.size(), "column"));
    }

    private JdbcType type(int column) throws SQLException {
        return JdbcType.of(at(column).type());
    }

    @Override
    public int getColumnCount() {
        return schema.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return at(column).name();
    }

    @Override
    public String getColumnName(int column) throws SQLException {
        return at(column).name();
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return type(column).code();
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return at(column).type().toString();
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return type(column).javaClass().getName();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return type(column).precision();
    }

    @Override
    public int getScale(int column) throws SQLException {
        return type(column).scale();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        int precision = getPrecision(column);
        return precision == 0 || precision == Integer.MAX_VALUE
                ? USUAL_TEXT_WIDTH
                : precision + (isSigned(column) ? 2 : 0);
    }

    @Override
    public int isNullable(int column) throws SQLException {
        return at(column).nullable() ? columnNullable : columnNoNulls;
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return JdbcType.isSigned(at(column).type());
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return getColumnType(column) == Types.VARCHAR;
    }

    @Override
    public boolean isAutoIncrement(int column) {
        return false;
    }

    @Override
    public boolean isSearchable(int column) {
        return true;
    }

    @Override
    public boolean isCurrency(int column) {
        return false;
    }

    @Override
    public String getSchemaName(int column) {
        return "";
    }

    @Override
    public String getTableName(int column) {
        return "";
    }

    @Override
    public String getCatalogName(int column) {
        return "";
    }

    @Override
    public boolean isReadOnly(int column) {
        return true;
    }

    @Override
    public boolean isWritable(int column) {
        return false;
    }

    @Override
    public boolean isDefinitelyWritable(int column) {
        return false;
    }
}
