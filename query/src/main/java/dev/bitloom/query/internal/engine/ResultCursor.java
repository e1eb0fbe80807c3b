package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.FalseStatistics;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.query.Result;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Result}. The run ends at the last row, at a failure or on closing. */
public final class ResultCursor implements Result {
    // Frees the memory and the snapshot of a result that its reader forgot to close.
    private static final Cleaner CLEANER = Cleaner.create();
    private static final Batch EMPTY = new Batch(0, new Values[0]);

    private final Schema schema;
    private final QueryRun run;
    private final Cleaner.Cleanable ending;
    private @Nullable BatchSource source;
    private @Nullable RuntimeException failure;
    // Runs the statement again, until a row has been given. The result of that then stands in for this one.
    private @Nullable Supplier<Result> restart;
    private volatile @Nullable Result restarted;
    private Batch batch = EMPTY;
    private int row = -1;
    private boolean closed;

    ResultCursor(BatchSource source, QueryRun run, Supplier<Result> restart) {
        this.restart = restart;
        this.schema = source.schema();
        this.source = source;
        this.run = run;
        ending = CLEANER.register(this, source::close);
    }

    /** The rows of a result that have not been read. Closing the source closes the result. */
    public static BatchSource batches(Result result) {
        ResultCursor cursor = (ResultCursor) result;
        return new BatchSource() {
            @Override
            public Schema schema() {
                return cursor.schema;
            }

            @Override
            public @Nullable Batch next() {
                if (!cursor.next()) {
                    return null;
                }
                Batch rest = cursor.row == 0 ? cursor.batch : cursor.copyFrom(cursor.row);
                cursor.row = cursor.batch.rows() - 1;
                return rest;
            }

            @Override
            public void close() {
                cursor.close();
            }
        };
    }

    private Batch copyFrom(int first) {
        Values[] columns = Batch.columnsOf(schema);
        for (int i = 0; i < columns.length && first < batch.rows(); i++) {
            columns[i].append(batch.column(i), first, batch.rows() - first);
        }
        return new Batch(batch.rows() - first, columns);
    }

    private @Nullable Batch fetch() {
        if (failure != null) {
            throw failure;
        }
        Batch next = null;
        try {
            next = nextBatch();
            restart = null;
            return next;
        } catch (RuntimeException thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            if (next == null) {
                end();
            }
            Reference.reachabilityFence(this);
        }
    }

    private @Nullable Batch nextBatch() {
        try {
            return source == null ? null : source.next();
        } catch (BitloomException thrown) {
            if (restart == null || !FalseStatistics.caused(thrown)) {
                throw thrown;
            }
            ending.clean();
            Result again = restart.get();
            restarted = again;
            source = batches(again);
            return source.next();
        }
    }

    private void end() {
        if (restarted instanceof Result again) {
            again.close();
        }
        source = null;
        ending.clean();
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("The result is closed");
        }
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public boolean next() {
        checkOpen();
        if (++row >= batch.rows()) {
            batch = EMPTY;
            row = -1;
            batch = Objects.requireNonNullElse(fetch(), EMPTY);
            row = batch.rows() == 0 ? -1 : 0;
        }
        return row >= 0;
    }

    private Values values(int column) {
        checkOpen();
        Objects.checkIndex(column, schema.size());
        if (row < 0) {
            throw new IllegalStateException("The result is not on a row; call next() first");
        }
        return batch.column(column);
    }

    private DataType type(int column) {
        return schema.column(column).type();
    }

    @Override
    public boolean isNull(int column) {
        return values(column).isNull(row);
    }

    @Override
    public @Nullable Object get(int column) {
        Values values = values(column);
        return JavaValues.get(type(column), values, row);
    }

    @Override
    public @Nullable Object get(String column) {
        int index = schema.indexOf(column);
        if (index < 0) {
            List<String> names = schema.columns().stream().map(Column::name).toList();
            throw QueryErrors.notFound("Column \"" + column + "\" is not in the result.", column, names);
        }
        return get(index);
    }

    private BitloomException notA(String wanted, int column) {
        return QueryErrors.conversion("The " + type(column) + " value "
                + QueryErrors.excerpt(ValueFormatter.of(type(column), values(column), row)) + " in column \""
                + schema.column(column).name() + "\" is not a " + wanted + ".");
    }

    @Override
    public long getLong(int column) {
        if (!isNull(column) && type(column).isInteger() && values(column) instanceof Ints ints && !ints.wide) {
            return ints.values[row];
        }
        try {
            if (get(column) instanceof Number number) {
                return (type(column).isFloatingPoint()
                                ? new BigDecimal(number.doubleValue())
                                : new BigDecimal(number.toString()))
                        .longValueExact();
            }
        } catch (ArithmeticException | NumberFormatException inexact) {
            throw notA("long", column);
        }
        throw notA("long", column);
    }

    @Override
    public double getDouble(int column) {
        if (get(column) instanceof Number number) {
            return number.doubleValue();
        }
        throw notA("double", column);
    }

    @Override
    public boolean getBoolean(int column) {
        if (get(column) instanceof Boolean truth) {
            return truth;
        }
        throw notA("boolean", column);
    }

    @Override
    public @Nullable String getString(int column) {
        return isNull(column) ? null : ValueFormatter.of(type(column), values(column), row);
    }

    @Override
    public List<List<@Nullable Object>> toList() {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        while (next()) {
            List<@Nullable Object> cells = new ArrayList<>(schema.size());
            for (int i = 0; i < schema.size(); i++) {
                cells.add(get(i));
            }
            rows.add(Collections.unmodifiableList(cells));
        }
        return rows;
    }

    @Override
    public Table toTable() {
        return TableLoader.load(batches(this), run.settings().policy(), run.threads());
    }

    @Override
    public void cancel() {
        run.cancel();
        if (restarted instanceof Result again) {
            again.cancel();
        }
    }

    @Override
    public String toString() {
        if (closed) {
            return "(closed result)";
        }
        // The rows ahead join the current one in a batch of their own, so the cursor stays where it is.
        Batch ahead = copyFrom(Math.max(0, row));
        row = Math.min(row, 0);
        batch = ahead;
        try {
            for (Batch more; batch.rows() <= ResultPreview.ROWS + 1 && (more = fetch()) != null; ) {
                for (int i = 0; i < schema.size(); i++) {
                    ahead.column(i).append(more.column(i), 0, more.rows());
                }
                batch = new Batch(batch.rows() + more.rows(), ahead.columns());
            }
        } catch (BitloomException kept) {
            return ResultPreview.of(schema, batch, row + 1) + "\n" + kept.getMessage();
        }
        return ResultPreview.of(schema, batch, row + 1);
    }

    @Override
    public void close() {
        closed = true;
        batch = EMPTY;
        end();
    }
}
