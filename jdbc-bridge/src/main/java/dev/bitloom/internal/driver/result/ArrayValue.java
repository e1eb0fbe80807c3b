package dev.bitloom.internal.driver.result;

import dev.bitloom.internal.driver.type.JdbcType;
import dev.bitloom.internal.driver.type.JdbcValues;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/**
 * A list as JDBC sees it. An array from a result holds only values of its element type. An array that a caller made may
 * hold any objects.
 */
public record ArrayValue(DataType element, List<?> values, boolean exact) implements Array {
    @Override
    public String getBaseTypeName() {
        return element.toString();
    }

    @Override
    public int getBaseType() {
        return JdbcType.of(element).code();
    }

    @Override
    public Object getArray() {
        return values.stream()
                .map(value -> exact ? StructValue.of(element, value) : value)
                .toArray();
    }

    @Override
    public Object getArray(Map<String, Class<?>> map) {
        return getArray();
    }

    @Override
    public Object getArray(long index, int count) throws SQLException {
        return new ArrayValue(element, slice(index, count), exact).getArray();
    }

    @Override
    public Object getArray(long index, int count, Map<String, Class<?>> map) throws SQLException {
        return getArray(index, count);
    }

    private List<?> slice(long index, int count) throws SQLException {
        if (index < 1 || index > values.size() + 1 || count < 0) {
            throw new SQLException("The array has no " + count + " elements from position " + index + ".", "2202E");
        }
        return values.subList((int) index - 1, (int) Math.min(values.size(), index - 1 + count));
    }

    @Override
    public ResultSet getResultSet() throws SQLException {
        return getResultSet(1, values.size());
    }

    @Override
    public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
        return getResultSet();
    }

    @Override
    public ResultSet getResultSet(long index, int count) throws SQLException {
        MetaDataRows listing =
                new MetaDataRows(Schema.of(new Column("INDEX", DataType.INT32), new Column("VALUE", element)));
        long position = index;
        for (Object value : slice(index, count)) {
            listing.add(position++, exact ? value : JdbcValues.natural(value));
        }
        return listing.results();
    }

    @Override
    public ResultSet getResultSet(long index, int count, Map<String, Class<?>> map) throws SQLException {
        return getResultSet(index, count);
    }

    @Override
    public void free() {
        // The values are on the heap.
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
