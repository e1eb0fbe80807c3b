package dev.bitloom.internal.files.scan;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.internal.files.input.DataFile;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.ConstantColumn;
import dev.bitloom.internal.rowgroup.FalseStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.table.DataType;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The row groups of several files as one source. A file is opened only when one of its chunks is wanted. */
final class FileSetScan implements RowGroupSource {
    // Up to this many files stay open after use, in case the scan is run again. The rest are closed as soon as their
    // readers move on.
    private static final int KEPT_OPEN = 16;
    private static final long LEAST_READER_BYTES = 1 << 16;

    // The states of a column's statistics in this scan, besides the initial one: the answer depends on them, or values
    // have proved them false.
    private static final int RELIED_ON = 1;
    private static final int REFUTED = 2;

    final FileSet files;
    final ScanRequest request;

    // For each row group its file, and for each file its first row group.
    private final int[] memberOf;
    private final int[] firstGroups;
    private final long[] rows;
    private final long readerBytes;
    private final boolean usesStatistics;
    private final AtomicIntegerArray reliance;
    private final Map<Integer, OpenFile> open = new HashMap<>();
    private final BitSet everOpened = new BitSet();
    private final ReentrantLock lock = new ReentrantLock();

    private static final class OpenFile {
        final InputFile input;
        final ChunkSource chunks;
        final boolean kept;
        int users;

        OpenFile(InputFile input, ChunkSource chunks, boolean kept) {
            this.input = input;
            this.chunks = chunks;
            this.kept = kept;
        }
    }

    FileSetScan(FileSet files, ScanRequest request) {
        this.files = files;
        this.request = request;
        usesStatistics = files.statistics.allows(files.members);
        reliance = new AtomicIntegerArray(IntStream.of(request.columns()).max().orElse(0) + 1);
        memberOf = new int
                [files.members.stream().mapToInt(member -> member.rowGroups).sum()];
        rows = new long[memberOf.length];
        firstGroups = new int[files.members.size()];
        long most = LEAST_READER_BYTES;
        for (int member = 0, group = 0; member < firstGroups.length; member++) {
            DataFile file = files.members.get(member).file();
            firstGroups[member] = group;
            for (int own = 0; own < file.rowGroups(); own++, group++) {
                memberOf[group] = member;
                rows[group] = file.rows(own);
            }
            most = Math.max(most, file.readerBytes(requestOf(member)));
        }
        readerBytes = most;
        request.counters().files.add(firstGroups.length);
    }

    /** The request in terms of one file's own columns. */
    ScanRequest requestOf(int member) {
        return request.of(IntStream.of(request.columns())
                .map(column -> files.place(member, column))
                .filter(place -> place >= 0)
                .toArray());
    }

    int member(int rowGroup) {
        return memberOf[rowGroup];
    }

    /** The number of a row group within its file. */
    int within(int rowGroup) {
        return rowGroup - firstGroups[memberOf[rowGroup]];
    }

    /** Where a file has a column in a form that needs no conversion, or -1. */
    int directPlace(int member, int column) {
        int place = files.place(member, column);
        return place >= 0
                        && TypeWidening.keepsBits(
                                files.storedType(member, column),
                                files.column(column).type())
                ? place
                : -1;
    }

    @Override
    public int rowGroups() {
        return rows.length;
    }

    @Override
    public long rows(int rowGroup) {
        return rows[rowGroup];
    }

    @Override
    public ChunkStatistics statistics(int rowGroup, int column) {
        int member = memberOf[rowGroup];
        int place = files.place(member, column);
        DataType type = files.column(column).type();
        if (place < 0) {
            return ConstantColumn.statistics(type, files.constant(member, column), rows[rowGroup]);
        }
        ChunkStatistics stored = file(member, relyOn(column)).statistics(within(rowGroup), place);
        return directPlace(member, column) >= 0 ? stored : ChunkStatistics.unknown(type, stored.rows(), stored.nulls());
    }

    private DataFile file(int member, boolean withStatistics) {
        DataFile file = files.members.get(member).file();
        return withStatistics ? file : file.withoutStatistics();
    }

    /** Records that the answer may rest on a column's statistics, or returns false if it must not. */
    boolean relyOn(int column) {
        // A column that is not read cannot refute its statistics.
        return usesStatistics
                && (column >= reliance.length() || reliance.compareAndExchange(column, 0, RELIED_ON) != REFUTED);
    }

    /**
     * Records that some values contradict a column's statistics. The scan can go on only if it has not yet relied on
     * those statistics.
     */
    void refute(int rowGroup, int column) {
        MemberFile file = files.members.get(memberOf[rowGroup]);
        String place = "column \"" + files.column(column).name() + "\"";
        if (!usesStatistics) {
            throw FileErrors.damaged(file.path(), place + " has values that its type cannot hold", null);
        }
        String finding = "In " + file.path() + ", " + place + " has values that the statistics of row group "
                + within(rowGroup) + " deny.";
        files.statistics.refute(file, finding);
        if (reliance.compareAndExchange(column, 0, REFUTED) == RELIED_ON) {
            throw new BitloomException(
                    BitloomException.Kind.CORRUPT,
                    finding
                            + " The rows given so far may be incomplete. Run the query again with ignore_statistics (--ignore-statistics).",
                    new FalseStatistics());
        }
    }

    @Override
    public long readerBytes() {
        return readerBytes;
    }

    @Override
    public RowGroupReader reader() {
        return new FileSetReader(this);
    }

    @Override
    public @Nullable Dictionary sharedDictionary(int column) {
        if (firstGroups.length > 1
                || files.members.getFirst().format != FileFormat.LOOM
                || directPlace(0, column) < 0) {
            return null;
        }
        try {
            return acquire(0).sharedDictionary(directPlace(0, column));
        } finally {
            release(0);
        }
    }

    /** Opens a file unless it is open, until it is released. */
    ChunkSource acquire(int member) {
        lock.lock();
        try {
            OpenFile file = open.get(member);
            if (file == null) {
                file = connect(member);
                open.put(member, file);
            }
            file.users++;
            return file.chunks;
        } finally {
            lock.unlock();
        }
    }

    private OpenFile connect(int member) {
        InputFile input = files.held == null ? new InputFile(files.members.get(member).stamp) : files.held;
        input.countIn(request.counters().bytesRead);
        request.counters().filesRead.add(everOpened.get(member) ? 0 : 1);
        everOpened.set(member);
        try {
            boolean kept = files.held != null || (input.isLocal() && open.size() < KEPT_OPEN);
            return new OpenFile(input, file(member, usesStatistics).open(input, requestOf(member)), kept);
        } catch (RuntimeException | Error e) {
            disconnect(input);
            throw e;
        }
    }

    void release(int member) {
        lock.lock();
        try {
            OpenFile file = open.get(member);
            if (file != null && --file.users == 0 && !file.kept) {
                open.remove(member);
                close(file);
            }
        } finally {
            lock.unlock();
        }
    }

    private void close(OpenFile file) {
        try {
            file.chunks.close();
        } finally {
            disconnect(file.input);
        }
    }

    private void disconnect(InputFile input) {
        if (input != files.held) {
            input.close();
        }
    }

    @Override
    public void audit(Runnable checkpoint) {
        List.copyOf(open.values()).forEach(file -> file.chunks.audit(checkpoint));
    }

    @Override
    public void close() {
        lock.lock();
        try {
            open.values().forEach(this::close);
        } finally {
            open.clear();
            lock.unlock();
        }
    }
}
