package dev.bitloom.driver;

import dev.bitloom.internal.driver.ConnectionOptions;
import dev.bitloom.internal.driver.DriverConnection;
import dev.bitloom.internal.text.Version;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Opens {@code jdbc:bitloom:}, an empty database, and {@code jdbc:bitloom:PATH}, whose tables are a file or the files of
 * a folder. Options follow as {@code ?name=value&name=value} or come as properties. Connections with the same path and
 * options share their tables until the last one is closed. Threads may share the driver and its connections; a
 * statement belongs to one thread, though any may cancel it. A connection unwraps to its
 * {@link dev.bitloom.query.Database}, which it still owns.
 */
public final class BitloomDriver implements Driver {
    static {
        try {
            DriverManager.registerDriver(new BitloomDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** For the service loader. */
    public BitloomDriver() {}

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
        return acceptsURL(url) ? new DriverConnection(url, ConnectionOptions.parse(url, info)) : null;
    }

    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
        if (url == null) {
            throw new SQLException("The URL is null.", "08001");
        }
        return url.startsWith(ConnectionOptions.PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info) {
        return ConnectionOptions.describe(info);
    }

    @Override
    public int getMajorVersion() {
        return Version.part(0);
    }

    @Override
    public int getMinorVersion() {
        return Version.part(1);
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() {
        return Logger.getLogger("dev.bitloom");
    }
}
