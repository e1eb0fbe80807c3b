package dev.bitloom.query.internal.seam;

import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.tablefile.FileResolver;
import dev.bitloom.internal.tablefile.FileWriter;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Result;
import dev.bitloom.query.Settings;
import dev.bitloom.query.internal.engine.Engine;
import dev.bitloom.query.internal.engine.ResultCursor;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.table.DataType;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the engine, and reads its results in batches. */
public final class Engines {
    private Engines() {}

    /** An empty database that writes no file, which the caller closes. */
    public static Database open(Settings settings, FileResolver files) {
        return new Engine(settings, files);
    }

    /** An empty database, which the caller closes. */
    public static Database open(Settings settings, FileResolver files, FileWriter writer) {
        return new Engine(settings, files, writer);
    }

    /** Runs an INSERT of VALUES with each set of parameters, all or none. Returns each one's rows, or null for other statements. */
    public static long @Nullable [] insertAll(Prepared statement, List<@Nullable Object[]> parameters) {
        return Engine.insertAll(statement, parameters);
    }

    /** The type that each parameter is converted to, or that of NULL where the statement does not tell. */
    public static List<DataType> parameterTypes(Prepared statement) {
        return Engine.parameterTypes(statement);
    }

    /** The rows of a result that have not been read. Closing the source closes the result. */
    public static BatchSource batches(Result result) {
        return ResultCursor.batches(result);
    }

    /** The names of the scalar functions and operators. */
    public static Collection<String> functionNames() {
        return Functions.names();
    }
}
