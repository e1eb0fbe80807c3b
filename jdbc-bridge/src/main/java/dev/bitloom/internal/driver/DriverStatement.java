package dev.bitloom.internal.driver;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.driver.base.SelfWrapper;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.result.DriverResultSet;
import dev.bitloom.internal.driver.result.MetaDataRows;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.seam.Engines;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs SQL text. Of several statements in one text, the last gives the result. */
class DriverStatement extends SelfWrapper implements DriverResultSet.Owner {
    private static final Object[] NO_PARAMETERS = {};

    /** One entry of a batch. */
    interface Update {
        long run() throws SQLException;
    }

    final DriverConnection connection;
    final List<Update> batch = new ArrayList<>();
    private final AtomicReference<@Nullable DriverResultSet> results = new AtomicReference<>();
    private volatile @Nullable Prepared running;
    private volatile boolean closed;
    private long updateCount = -1;
    private int timeoutSeconds;
    private long maxRows;
    private int fetchSize;
    private boolean closeOnCompletion;
    private boolean poolable;

    DriverStatement(DriverConnection connection) {
        this.connection = connection;
    }

    final void requireOpen() throws SQLException {
        if (closed) {
            throw new SQLException("The statement is closed.", "HY010");
        }
    }

    final Prepared parse(@Nullable String sql) throws SQLException {
        if (sql == null) {
            throw new SQLException("The SQL text is null.", "HY009");
        }
        try {
            return connection.database().prepare(sql);
        } catch (RuntimeException e) {
            throw SqlErrors.of(e);
        }
    }

    /** Runs all statements of a text but the last, which it returns. */
    Prepared lastOf(@Nullable String sql) throws SQLException {
        requireOpen();
        int semicolon = sql == null ? -1 : sql.indexOf(';');
        if (sql == null || semicolon < 0 || semicolon == sql.length() - 1) {
            return parse(sql);
        }
        List<Prepared> all = new ArrayList<>();
        for (String statement : SqlScript.of(sql).statements()) {
            all.add(parse(statement));
        }
        for (int i = 0; i < all.size() - 1; i++) {
            run(all.get(i), NO_PARAMETERS);
        }
        return all.isEmpty() ? parse(sql) : all.getLast();
    }

    final boolean run(Prepared statement, @Nullable Object[] parameters) throws SQLException {
        requireOpen();
        discardResults();
        boolean rows = statement.returnsRows();
        if (!rows) {
            requireWritable();
        }
        try {
            Prepared limited = statement.withTimeout(timeout());
            running = limited;
            Result result = limited.run(parameters);
            if (rows) {
                results.set(new DriverResultSet(this, Engines.batches(result), maxRows));
                // A close() from another thread either has seen the results, or is seen here.
                if (closed) {
                    discardResults();
                    throw closedWhileRunning();
                }
            } else {
                connection.noteWrite();
                try (BatchSource count = Engines.batches(result)) {
                    updateCount = count.next() instanceof Batch row ? ((Ints) row.column(0)).values[0] : 0;
                }
            }
            return rows;
        } catch (RuntimeException e) {
            throw SqlErrors.of(e);
        }
    }

    private void requireWritable() throws SQLException {
        if (connection.isReadOnly()) {
            throw new SQLException(SqlErrors.READ_ONLY, "25006");
        }
    }

    /** Adds the rows of a whole batch at once, or returns null if the statement is no INSERT of VALUES. */
    final long @Nullable [] insertAll(Prepared statement, List<@Nullable Object[]> parameters) throws SQLException {
        discardResults();
        requireWritable();
        try {
            Prepared limited = statement.withTimeout(timeout());
            running = limited;
            long[] counts = Engines.insertAll(limited, parameters);
            if (counts != null) {
                connection.noteWrite();
            }
            return counts;
        } catch (RuntimeException e) {
            throw SqlErrors.of(e);
        }
    }

    /** The counts of the batch, if it can be run as one statement. */
    long @Nullable [] runBatchAtOnce() throws SQLException {
        return null;
    }

    static int narrow(long count) {
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    // A statement may shorten the connection's limit but not lift it.
    private Duration timeout() {
        Duration general = connection.options.timeout();
        Duration own = Duration.ofSeconds(timeoutSeconds);
        return own.isZero() || (!general.isZero() && general.compareTo(own) < 0) ? general : own;
    }

    final ResultSet query(Prepared statement, @Nullable Object[] parameters) throws SQLException {
        if (!statement.returnsRows()) {
            throw new SQLException("This statement gives no rows. Run it with execute() or executeUpdate().", "07005");
        }
        run(statement, parameters);
        ResultSet rows = results.get();
        if (rows == null) {
            throw closedWhileRunning();
        }
        return rows;
    }

    private static SQLException closedWhileRunning() {
        return new SQLException("The statement was closed while it ran.", "57014");
    }

    final long update(Prepared statement, @Nullable Object[] parameters) throws SQLException {
        if (statement.returnsRows()) {
            throw new SQLException("This statement gives rows. Run it with execute() or executeQuery().", "07003");
        }
        run(statement, parameters);
        return updateCount;
    }

    private void discardResults() {
        DriverResultSet open = results.getAndSet(null);
        updateCount = -1;
        if (open != null) {
            open.close();
        }
    }

    @Override
    public final void resultsClosed(DriverResultSet rows) {
        if (closeOnCompletion && rows == results.get()) {
            close();
        }
    }

    @Override
    public ResultSet executeQuery(String sql) throws SQLException {
        return query(lastOf(sql), NO_PARAMETERS);
    }

    @Override
    public boolean execute(String sql) throws SQLException {
        return run(lastOf(sql), NO_PARAMETERS);
    }

    @Override
    public boolean execute(String sql, int generatedKeys) throws SQLException {
        return execute(sql);
    }

    @Override
    public boolean execute(String sql, int[] keyColumns) throws SQLException {
        return execute(sql);
    }

    @Override
    public boolean execute(String sql, String[] keyColumns) throws SQLException {
        return execute(sql);
    }

    @Override
    public int executeUpdate(String sql) throws SQLException {
        return narrow(executeLargeUpdate(sql));
    }

    @Override
    public int executeUpdate(String sql, int generatedKeys) throws SQLException {
        return executeUpdate(sql);
    }

    @Override
    public int executeUpdate(String sql, int[] keyColumns) throws SQLException {
        return executeUpdate(sql);
    }

    @Override
    public int executeUpdate(String sql, String[] keyColumns) throws SQLException {
        return executeUpdate(sql);
    }

    @Override
    public long executeLargeUpdate(String sql) throws SQLException {
        return update(lastOf(sql), NO_PARAMETERS);
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        requireOpen();
        batch.add(() -> executeLargeUpdate(sql));
    }

    @Override
    public void clearBatch() {
        batch.clear();
    }

    @Override
    public int[] executeBatch() throws SQLException {
        return Arrays.stream(executeLargeBatch())
                .mapToInt(DriverStatement::narrow)
                .toArray();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        requireOpen();
        long[] counts = new long[batch.size()];
        int done = 0;
        try {
            if (counts.length > 0 && runBatchAtOnce() instanceof long[] all) {
                return all;
            }
            for (; done < counts.length; done++) {
                counts[done] = batch.get(done).run();
            }
            return counts;
        } catch (SQLException e) {
            throw new BatchUpdateException(e.getMessage(), e.getSQLState(), 0, Arrays.copyOf(counts, done), e);
        } finally {
            clearBatch();
        }
    }

    @Override
    public @Nullable ResultSet getResultSet() throws SQLException {
        requireOpen();
        return results.get();
    }

    @Override
    public int getUpdateCount() throws SQLException {
        return narrow(getLargeUpdateCount());
    }

    @Override
    public long getLargeUpdateCount() throws SQLException {
        requireOpen();
        return updateCount;
    }

    @Override
    public boolean getMoreResults() throws SQLException {
        requireOpen();
        discardResults();
        return false;
    }

    @Override
    public boolean getMoreResults(int current) throws SQLException {
        if (current == KEEP_CURRENT_RESULT) {
            throw SqlErrors.unsupported("Keeping several results of one statement open");
        }
        return getMoreResults();
    }

    @Override
    public ResultSet getGeneratedKeys() throws SQLException {
        return new MetaDataRows("GENERATED_KEY").results();
    }

    @Override
    public void cancel() {
        Prepared current = running;
        if (current != null) {
            current.cancel();
        }
    }

    @Override
    public void close() {
        closed = true;
        if (results.get() == null) {
            // Another thread may be waiting for its first rows.
            cancel();
        }
        discardResults();
        connection.forget(this);
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    @Override
    public void closeOnCompletion() {
        closeOnCompletion = true;
    }

    @Override
    public boolean isCloseOnCompletion() {
        return closeOnCompletion;
    }

    @Override
    public int getQueryTimeout() {
        return timeoutSeconds;
    }

    @Override
    public void setQueryTimeout(int seconds) throws SQLException {
        SqlErrors.requireNotNegative(seconds, "timeout");
        timeoutSeconds = seconds;
    }

    @Override
    public int getMaxRows() {
        return Math.clamp(maxRows, 0, Integer.MAX_VALUE);
    }

    @Override
    public void setMaxRows(int rows) throws SQLException {
        setLargeMaxRows(rows);
    }

    @Override
    public long getLargeMaxRows() {
        return maxRows;
    }

    @Override
    public void setLargeMaxRows(long rows) throws SQLException {
        SqlErrors.requireNotNegative(rows, "row limit");
        maxRows = rows;
    }

    @Override
    public int getFetchSize() {
        return fetchSize;
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        SqlErrors.requireNotNegative(rows, "fetch size");
        fetchSize = rows;
    }

    @Override
    public int getMaxFieldSize() {
        return 0;
    }

    @Override
    public void setMaxFieldSize(int bytes) throws SQLException {
        if (bytes != 0) {
            throw SqlErrors.unsupported("Cutting values to a field size");
        }
    }

    @Override
    public void setEscapeProcessing(boolean on) throws SQLException {
        requireOpen();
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
    public void setCursorName(String name) throws SQLException {
        throw SqlErrors.unsupported("A named cursor");
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        SqlErrors.requireForward(direction);
    }

    @Override
    public int getFetchDirection() {
        return ResultSet.FETCH_FORWARD;
    }

    @Override
    public int getResultSetConcurrency() {
        return ResultSet.CONCUR_READ_ONLY;
    }

    @Override
    public int getResultSetType() {
        return ResultSet.TYPE_FORWARD_ONLY;
    }

    @Override
    public int getResultSetHoldability() {
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public void setPoolable(boolean on) {
        poolable = on;
    }

    @Override
    public boolean isPoolable() {
        return poolable;
    }
}
