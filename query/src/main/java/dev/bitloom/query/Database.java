package dev.bitloom.query;

import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Named tables, and the engine that queries them. Threads may share a database. Closing it closes its tables; results
 * that are still open keep what they read until they are closed. Table names ignore case. Bad SQL, bad data and
 * exceeded limits throw {@link dev.bitloom.error.BitloomException}. Only Bitloom implements this interface.
 */
public interface Database extends AutoCloseable {
    Settings settings();

    /**
     * Loads a file, a folder or a glob as a new table, which the database owns. Local {@code .loom} files with the same
     * columns are copied into memory without being encoded again, or stay mapped if they do not fit in the memory for
     * tables. Columns of unsupported types are left unread, and a query that names one fails.
     */
    Table load(String name, Path source);

    /** Adds a table under a new name. The database takes it over, and closes it when it is dropped. */
    void register(String name, Table table);

    /** Gives a new name to a file, a folder or a glob without loading it: each query reads the columns that it names. */
    void attach(String name, Path source);

    /** The names of all tables, loaded or attached, in alphabetical order. */
    List<String> tableNames();

    /** The columns of a table, loaded or attached, including those of unsupported types. */
    Schema schema(String name);

    /** The table of this name, unless there is none or it is only attached. The database still owns it. */
    Optional<Table> table(String name);

    /** Removes a table and closes it. Queries that are running on it finish first. */
    void drop(String name);

    /** Runs one SQL statement, with a value for each {@code ?}. The caller closes the result. */
    Result query(String sql, @Nullable Object... parameters);

    /** Runs one SQL statement for its effect, such as {@code CREATE TABLE}, and discards any rows. */
    void execute(String sql, @Nullable Object... parameters);

    /** Parses one SQL statement, to run it repeatedly, with a timeout, or so that another thread can cancel it. */
    Prepared prepare(String sql);

    /** Starts a query on a table, which need not belong to this database. */
    Query from(Table table);

    /** Starts a query on the table of this name. */
    Query from(String name);

    /** Starts a query on the rows of another query. */
    Query from(Query subquery);

    @Override
    void close();
}
