package dev.bitloom.internal.driver;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.table.ReadOnlyTable;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Query;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection's database as the Java API. It writes only what the connection may, and closing it does nothing. */
final class BorrowedDatabase implements Database {
    private final Database owned;
    private final DriverConnection connection;

    BorrowedDatabase(Database owned, DriverConnection connection) {
        this.owned = owned;
        this.connection = connection;
    }

    private <T> T write(Supplier<T> change) {
        if (connection.isReadOnly()) {
            throw new BitloomException(BitloomException.Kind.DENIED, SqlErrors.READ_ONLY);
        }
        T result = change.get();
        connection.noteWrite();
        return result;
    }

    private void change(Runnable change) {
        write(() -> {
            change.run();
            return this;
        });
    }

    @Override
    public Settings settings() {
        return owned.settings();
    }

    @Override
    public Table load(String name, Path source) {
        return write(() -> owned.load(name, source));
    }

    @Override
    public void register(String name, Table table) {
        change(() -> owned.register(name, table));
    }

    @Override
    public void attach(String name, Path source) {
        change(() -> owned.attach(name, source));
    }

    @Override
    public List<String> tableNames() {
        return owned.tableNames();
    }

    @Override
    public Schema schema(String name) {
        return owned.schema(name);
    }

    @Override
    public Optional<Table> table(String name) {
        return owned.table(name).map(table -> connection.isReadOnly() ? new ReadOnlyTable(table) : table);
    }

    @Override
    public void drop(String name) {
        change(() -> owned.drop(name));
    }

    @Override
    public Result query(String sql, @Nullable Object... parameters) {
        return prepare(sql).run(parameters);
    }

    @Override
    public void execute(String sql, @Nullable Object... parameters) {
        if (owned.prepare(sql).returnsRows()) {
            owned.execute(sql, parameters);
        } else {
            change(() -> owned.execute(sql, parameters));
        }
    }

    @Override
    public Prepared prepare(String sql) {
        Prepared statement = owned.prepare(sql);
        return statement.returnsRows() ? statement : new Writing(statement);
    }

    @Override
    public Query from(Table table) {
        return owned.from(table);
    }

    @Override
    public Query from(String name) {
        return owned.from(name);
    }

    @Override
    public Query from(Query subquery) {
        return owned.from(subquery);
    }

    @Override
    public void close() {
        // The database is closed when its last connection is.
    }

    /** A statement that writes. The connection is asked at each run, since it can become read-only. */
    private final class Writing implements Prepared {
        private final Prepared statement;

        Writing(Prepared statement) {
            this.statement = statement;
        }

        @Override
        public int parameterCount() {
            return statement.parameterCount();
        }

        @Override
        public boolean returnsRows() {
            return false;
        }

        @Override
        public Schema schema(@Nullable Object... parameters) {
            return statement.schema(parameters);
        }

        @Override
        public Prepared withTimeout(Duration timeout) {
            return new Writing(statement.withTimeout(timeout));
        }

        @Override
        public Result run(@Nullable Object... parameters) {
            return write(() -> statement.run(parameters));
        }

        @Override
        public void cancel() {
            statement.cancel();
        }
    }
}
