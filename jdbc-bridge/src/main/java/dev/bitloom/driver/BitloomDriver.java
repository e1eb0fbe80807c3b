package dev.bitloom.driver;

import dev.bitloom.internal.client.Version;
import dev.bitloom.internal.driver.DriverUrls;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Opens {@code jdbc:bitloom:}, an empty database, and {@code jdbc:bitloom:PATH}, whose tables are a file or the files of
 * a folder. Options follow as {@code ?name=value&name=value} or come as properties. Connections with the same path and
 * options share their tables until the last one is closed. Threads may share the driver and its connections; a
 * statement belongs to one thread, though any may cancel it. A connection unwraps to its
 * {@link dev.bitloom.query.Database}, which it still owns: closing that does nothing.
 *
 * <p>This class alone is compiled for Java 8. {@code DriverManager} stops at the first driver that it cannot load, so on
 * an older JVM Bitloom's jar would otherwise hide the drivers after it.
 */
public final class BitloomDriver implements Driver {
    private static final boolean RUNNABLE = loadsTheRest();

    static {
        try {
            DriverManager.registerDriver(new BitloomDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** For the service loader. */
    public BitloomDriver() {}

    private static boolean loadsTheRest() {
        try {
            Version.part(0);
            return true;
        } catch (UnsupportedClassVersionError olderJava) {
            return false;
        }
    }

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
        if (!acceptsURL(url)) {
            return null;
        }
        if (!RUNNABLE) {
            throw new SQLNonTransientConnectionException(
                    "Bitloom needs Java 25 or later, and this is Java " + System.getProperty("java.version") + ".",
                    "08001");
        }
        return DriverUrls.connect(url, info);
    }

    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
        if (url == null) {
            throw new SQLException("The URL is null.", "08001");
        }
        return url.startsWith(DriverUrls.PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info) {
        return RUNNABLE ? DriverUrls.options(info) : new DriverPropertyInfo[0];
    }

    @Override
    public int getMajorVersion() {
        return RUNNABLE ? Version.part(0) : 0;
    }

    @Override
    public int getMinorVersion() {
        return RUNNABLE ? Version.part(1) : 0;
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
