package dev.bitloom.internal.files.scan;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.ConstantColumn;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads file after file, with constants for the columns that a file lacks and casts for those of another type. */
final class FileSetReader implements RowGroupReader {
    private final FileSetScan scan;
    private final FileSet files;
    // For the file at hand, the columns that do not come straight from it.
    private final Map<Integer, ConstantColumn> constants = new HashMap<>();
    private final Map<Integer, ColumnConversion> conversions = new HashMap<>();

    private int member = -1;
    // Null while no file is open, and for a file of which no column is read.
    private @Nullable RowGroupReader reader;
    private int group;
    private long from;
    private long to;
    private boolean entered;
    private int rows;

    FileSetReader(FileSetScan scan) {
        this.scan = scan;
        files = scan.files;
    }

    @Override
    public void open(int rowGroup, long first, long end) {
        group = rowGroup;
        from = first;
        to = end;
        entered = false;
    }

    /**
     * Moves the file's reader to the current row group. This waits for the first read, because most row groups may be
     * skipped without one.
     */
    private @Nullable RowGroupReader enter() {
        if (!entered) {
            if (member != scan.member(group)) {
                confirm();
                close();
                connect(scan.member(group));
            }
            if (reader != null) {
                RowGroupReader file = reader;
                confirmingFailure(() -> {
                    file.open(scan.within(group), from, to);
                    return file;
                });
            }
            entered = true;
        }
        return reader;
    }

    private void connect(int next) {
        for (int column : scan.request.columns()) {
            if (files.place(next, column) < 0) {
                constants.put(column, new ConstantColumn(files.constant(next, column)));
            } else if (scan.directPlace(next, column) < 0) {
                conversions.put(
                        column,
                        new ColumnConversion(
                                files.storedType(next, column),
                                files.column(column),
                                files.members.get(next).path()));
            }
        }
        if (constants.size() < scan.request.columns().length) {
            reader = scan.acquire(next).reader();
        }
        member = next;
    }

    @Override
    public int next(int[] tested) {
        RowGroupReader file = enter();
        if (file == null) {
            rows = (int) Math.min(to - from, Snapshot.MAX_ROWS);
            from += rows;
            return rows;
        }
        // A .loom file is mapped, so reading it after it has been truncated would cause a memory fault.
        if (files.members.get(member).format == FileFormat.LOOM) {
            confirm();
        }
        int[] places = new int[tested.length];
        int count = 0;
        for (int column : tested) {
            places[count] = scan.directPlace(member, column);
            count += places[count] < 0 ? 0 : 1;
        }
        int[] direct = Arrays.copyOf(places, count);
        rows = confirmingFailure(() -> file.next(direct));
        return rows;
    }

    @Override
    public @Nullable ChunkStatistics sliceStatistics(int column) {
        int place = scan.directPlace(member, column);
        return reader == null || place < 0 || !scan.relyOn(column) ? null : reader.sliceStatistics(place);
    }

    @Override
    public Chunk chunk(int column, long @Nullable [] selection) {
        ConstantColumn constant = constants.get(column);
        if (constant != null) {
            return constant.chunk(rows);
        }
        return confirmingFailure(() -> {
            int place = files.place(member, column);
            Chunk chunk = Objects.requireNonNull(reader).chunk(place, selection);
            check(column, chunk, false);
            ColumnConversion conversion = conversions.get(column);
            return conversion == null ? chunk : PlainChunk.of(conversion.apply(chunk));
        });
    }

    @Override
    public void checkBounds(int column, Chunk chunk) {
        if (scan.directPlace(member, column) >= 0) {
            check(column, chunk, true);
        }
    }

    private void check(int column, Chunk chunk, boolean thorough) {
        if (Objects.requireNonNull(reader).contradictsStatistics(files.place(member, column), chunk, thorough)) {
            confirm();
            scan.refute(group, column);
        }
    }

    // A failure that looks like damage may mean that the file was overwritten during the scan.
    private <T extends @Nullable Object> T confirmingFailure(Supplier<T> read) {
        try {
            return read.get();
        } catch (BitloomException failure) {
            confirm();
            throw failure;
        }
    }

    @Override
    public @Nullable Dictionary dictionary(int column) {
        if (files.place(scan.member(group), column) < 0) {
            return new ConstantColumn(files.constant(scan.member(group), column)).dictionary();
        }
        int place = scan.directPlace(scan.member(group), column);
        return place < 0
                ? null
                : this.<@Nullable Dictionary>confirmingFailure(
                        () -> Objects.requireNonNull(enter()).dictionary(place));
    }

    @Override
    public boolean mayContain(int column, Values values) {
        int place = scan.directPlace(scan.member(group), column);
        return place < 0
                || confirmingFailure(() -> Objects.requireNonNull(enter()).mayContain(place, values));
    }

    @Override
    public void confirm() {
        FileStamp stamp = reader == null ? null : files.members.get(member).stamp;
        // Only local files are checked. On an object store the check would cost a request, and objects are never
        // changed in place.
        if (stamp != null && stamp.isLocal() && stamp.isOverwritten()) {
            throw stamp.changed();
        }
    }

    @Override
    public long sizeInBytes() {
        long bytes = reader == null ? 0 : reader.sizeInBytes();
        for (ColumnConversion conversion : conversions.values()) {
            bytes += conversion.sizeInBytes();
        }
        for (ConstantColumn constant : constants.values()) {
            bytes += constant.sizeInBytes();
        }
        return bytes;
    }

    @Override
    public void close() {
        RowGroupReader open = reader;
        int left = member;
        reader = null;
        member = -1;
        constants.clear();
        conversions.clear();
        if (open != null) {
            try {
                open.close();
            } finally {
                scan.release(left);
            }
        }
    }
}
