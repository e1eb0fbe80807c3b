package dev.bitloom.internal.driver;

import dev.bitloom.internal.driver.base.SelfWrapper;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.metadata.TableMetaData;
import dev.bitloom.internal.driver.parameter.NestedParameters;
import dev.bitloom.query.Database;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a database that connections with the same path and settings share. There are no transactions: each
 * statement takes effect at once, whatever the auto-commit mode. {@link #rollback()} undoes nothing. It throws if the
 * connection has written since the last commit, rollback or change of mode, and otherwise succeeds.
 */
public final class DriverConnection extends SelfWrapper implements Connection {
    final String url;
    final ConnectionOptions options;
    private final SharedDatabase shared;
    private final Database database;
    private final Set<DriverStatement> statements = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Properties clientInfo = new Properties();
    // Whether a statement has written since what the caller takes for the start of a transaction.
    private final AtomicBoolean wrote = new AtomicBoolean();
    private volatile boolean autoCommit = true;
    private volatile boolean readOnly;
    private volatile int networkTimeout;

    public DriverConnection(String url, ConnectionOptions options) throws SQLException {
        this.url = url;
        this.options = options;
        shared = SharedDatabase.acquire(options);
        try {
            database = shared.database();
        } catch (RuntimeException e) {
            shared.release();
            throw new SQLNonTransientConnectionException(e.getMessage(), "08001", e);
        } catch (Error e) {
            shared.release();
            throw e;
        }
    }

    Database database() throws SQLException {
        requireOpen();
        return database;
    }

    private void requireOpen() throws SQLException {
        if (closed.get()) {
            throw new SQLNonTransientConnectionException("The connection is closed.", "08003");
        }
    }

    private <T extends DriverStatement> T track(T statement) throws SQLException {
        // Added first, so that a connection which closes meanwhile either closes the statement or refuses it.
        statements.add(statement);
        if (closed.get()) {
            statement.close();
        }
        requireOpen();
        return statement;
    }

    void noteWrite() {
        wrote.set(true);
    }

    void forget(DriverStatement statement) {
        statements.remove(statement);
    }

    @Override
    public Statement createStatement() throws SQLException {
        return track(new DriverStatement(this));
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        requireForwardOnly(type, concurrency);
        return createStatement();
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        return createStatement(type, concurrency);
    }

    @Override
    public PreparedStatement prepareStatement(String sql) throws SQLException {
        return track(new DriverPreparedStatement(this, sql));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        requireForwardOnly(type, concurrency);
        return prepareStatement(sql);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return prepareStatement(sql, type, concurrency);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
        return prepareStatement(sql);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int[] keyColumns) throws SQLException {
        return prepareStatement(sql);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, String[] keyColumns) throws SQLException {
        return prepareStatement(sql);
    }

    private static void requireForwardOnly(int type, int concurrency) throws SQLException {
        if (type != ResultSet.TYPE_FORWARD_ONLY || concurrency != ResultSet.CONCUR_READ_ONLY) {
            throw SqlErrors.unsupported("A scrollable or updatable result set");
        }
    }

    @Override
    public CallableStatement prepareCall(String sql) throws SQLException {
        throw SqlErrors.unsupported("A stored procedure");
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return prepareCall(sql);
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability) throws SQLException {
        return prepareCall(sql);
    }

    @Override
    public String nativeSQL(String sql) {
        return sql;
    }

    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        requireOpen();
        if (on != autoCommit) {
            wrote.set(false);
        }
        autoCommit = on;
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        requireOpen();
        return autoCommit;
    }

    @Override
    public void commit() throws SQLException {
        requireOpen();
        wrote.set(false);
    }

    // Pools and frameworks roll back after mere reads, which must go on working.
    @Override
    public void rollback() throws SQLException {
        requireOpen();
        if (wrote.getAndSet(false)) {
            throw new SQLFeatureNotSupportedException(
                    "Nothing was rolled back: Bitloom has no transactions, and this connection's writes took effect at once.",
                    "0A000");
        }
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        throw SqlErrors.unsupported("A savepoint");
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        throw SqlErrors.unsupported("A savepoint");
    }

    @Override
    public Savepoint setSavepoint(String name) throws SQLException {
        return setSavepoint();
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        rollback(savepoint);
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            statements.forEach(DriverStatement::close);
            shared.release();
        }
    }

    @Override
    public void abort(Executor executor) {
        executor.execute(this::close);
    }

    @Override
    public boolean isClosed() {
        return closed.get();
    }

    @Override
    public boolean isValid(int timeout) throws SQLException {
        SqlErrors.requireNotNegative(timeout, "timeout");
        return !isClosed();
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        requireOpen();
        return new TableMetaData(this, url, this::database);
    }

    @Override
    public void setReadOnly(boolean on) throws SQLException {
        requireOpen();
        readOnly = on;
    }

    @Override
    public boolean isReadOnly() {
        return readOnly || options.readOnly();
    }

    @Override
    public void setCatalog(String catalog) throws SQLException {
        requireOpen();
    }

    @Override
    public @Nullable String getCatalog() {
        return null;
    }

    @Override
    public void setSchema(String schema) throws SQLException {
        requireOpen();
    }

    @Override
    public @Nullable String getSchema() {
        return null;
    }

    // SQL clients set a level on connecting and give up if it is refused. So any level is accepted here, and the getter
    // still reports the real one.
    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        requireOpen();
    }

    @Override
    public int getTransactionIsolation() {
        return TRANSACTION_NONE;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        requireOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        requireOpen();
    }

    @Override
    public Map<String, Class<?>> getTypeMap() {
        return new HashMap<>();
    }

    @Override
    public void setTypeMap(Map<String, Class<?>> map) throws SQLException {
        throw SqlErrors.unsupported("A type map");
    }

    @Override
    public void setHoldability(int holdability) throws SQLException {
        requireOpen();
    }

    @Override
    public int getHoldability() {
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public Clob createClob() throws SQLException {
        throw SqlErrors.unsupported("createClob()");
    }

    @Override
    public Blob createBlob() throws SQLException {
        throw SqlErrors.unsupported("createBlob()");
    }

    @Override
    public NClob createNClob() throws SQLException {
        throw SqlErrors.unsupported("createNClob()");
    }

    @Override
    public SQLXML createSQLXML() throws SQLException {
        throw SqlErrors.unsupported("createSQLXML()");
    }

    @Override
    public Struct createStruct(String type, Object[] attributes) throws SQLException {
        return NestedParameters.struct(type, attributes);
    }

    @Override
    public Array createArrayOf(String type, Object[] elements) throws SQLException {
        return NestedParameters.array(type, elements);
    }

    @Override
    public void setClientInfo(String name, @Nullable String value) {
        if (value == null) {
            clientInfo.remove(name);
        } else {
            clientInfo.setProperty(name, value);
        }
    }

    @Override
    public void setClientInfo(Properties properties) {
        clientInfo.clear();
        clientInfo.putAll(properties);
    }

    @Override
    public @Nullable String getClientInfo(String name) {
        return clientInfo.getProperty(name);
    }

    @Override
    public Properties getClientInfo() {
        return (Properties) clientInfo.clone();
    }

    @Override
    public void setNetworkTimeout(Executor executor, int milliseconds) {
        networkTimeout = milliseconds;
    }

    @Override
    public int getNetworkTimeout() {
        return networkTimeout;
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return type == Database.class ? type.cast(new BorrowedDatabase(database(), this)) : super.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type == Database.class || super.isWrapperFor(type);
    }
}
