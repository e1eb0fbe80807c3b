package dev.bitloom.internal.driver.base;

import java.sql.SQLException;
import java.sql.Wrapper;

/** A JDBC object that unwraps to itself. */
public abstract class SelfWrapper implements Wrapper {
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (!type.isInstance(this)) {
            throw new SQLException("This object does not wrap " + type.getName() + ".", "HY000");
        }
        return type.cast(this);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
