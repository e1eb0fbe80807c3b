package dev.bitloom.internal.table;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.encoding.StoredChunk;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows on their way into a table: encoded as row groups fill, and published together. Until then the table and its
 * dictionaries are untouched. Good for one commit.
 */
final class PendingAppend implements RowGroupCutter.Sink, AutoCloseable {
    final RowGroupCutter rows;

    private final StoredTable table;
    private final int threads;
    private final NativeMemory memory;
    private final StagedPages pages;
    private final List<StagedGroup> staged = new ArrayList<>();
    private @Nullable TableEncoder encoder;
    // The size of each dictionary of each slot, when the encoder was taken.
    private List<List<Integer>> encodedAgainst = List.of();
    private boolean failed;

    private record StagedGroup(int rows, List<StagedChunk> chunks) {}

    PendingAppend(StoredTable table, int threads) {
        this.table = table;
        this.threads = threads;
        rows = new RowGroupCutter(table.schema(), this);
        memory = new NativeMemory(table.dictionaryMemory.account());
        pages = new StagedPages(table.dictionaryMemory.account());
    }

    private TableEncoder encoder() {
        if (encoder == null) {
            inTurn(_ -> {
                encodedAgainst = table.dictionarySizes();
                encoder = table.newEncoder();
            });
        }
        return Objects.requireNonNull(encoder);
    }

    @Override
    public void preview(List<Batch> groups) {
        guarded(() -> encoder().preview(groups, threads));
    }

    @Override
    public void write(Batch group, Runnable meanwhile) {
        // The encoder reads a stored dictionary only once a chunk needs it.
        guarded(() -> withSnapshot(_ -> staged.add(new StagedGroup(
                group.rows(),
                Stream.of(encoder().encode(group, threads, meanwhile))
                        .map(chunk -> StagedChunk.of(chunk, memory, pages::add))
                        .toList()))));
    }

    /** Returns the number of rows added. The last check may still call the commit off by throwing. */
    long commit(Runnable lastCheck) {
        long added = rows.rowCount();
        guarded(() -> inTurn(snapshot -> {
            if (encoder != null && !encodedAgainst.equals(table.dictionarySizes())) {
                commitAnew(lastCheck);
            } else {
                publish(snapshot, lastCheck);
            }
        }));
        return added;
    }

    private void publish(TableSnapshot snapshot, Runnable lastCheck) {
        Batch few = rows.onlyRows();
        int merged = few == null ? 0 : mergeable(snapshot, few.rows());
        if (few != null && merged > 0) {
            RowGroupCutter together = new RowGroupCutter(snapshot.schema(), this);
            for (int group = snapshot.rowGroups() - merged; group < snapshot.rowGroups(); group++) {
                together.push(decode(snapshot.schema(), snapshot.contents.groups.get(group)));
            }
            together.push(few);
            together.finish();
        } else {
            rows.finish();
        }
        snapshot.confirm(TableSnapshot.ALL);
        lastCheck.run();
        pages.handTo(table.dictionaryMemory);
        table.publish(merged, link(table::dictionaries));
    }

    /** Another appender has given the same codes to other strings meanwhile, so the rows are encoded once more. */
    private void commitAnew(Runnable lastCheck) {
        rows.finish();
        pages.place();
        List<List<StringDictionary>> own = table.dictionariesAsOf(encodedAgainst);
        try (PendingAppend again = new PendingAppend(table, threads)) {
            link(own::get).forEach(group -> again.rows.push(decode(table.schema(), group)));
            again.commit(lastCheck);
        }
    }

    private List<RowGroup> link(IntFunction<List<StringDictionary>> slots) {
        List<RowGroup> groups = new ArrayList<>();
        for (StagedGroup group : staged) {
            StoredChunk<?>[] chunks = new StoredChunk<?>[group.chunks.size()];
            Arrays.setAll(chunks, i -> group.chunks.get(i).link(table.parts.get(i), slots));
            groups.add(new RowGroup(group.rows, chunks, memory, null));
        }
        return groups;
    }

    // Small commits join the last groups as digits carry in a counter, which keeps the groups few and encodes each row
    // a logarithmic number of times.
    private static int mergeable(TableSnapshot snapshot, int added) {
        if (reconsidersDictionaries(snapshot, added)) {
            return snapshot.rowGroups();
        }
        int merged = 0;
        long bytes = 0;
        int total = added;
        for (RowGroup group : snapshot.contents.groups.reversed()) {
            bytes += group.sizeInBytes();
            if (group.rows() > 2 * total || group.rows() + total > Snapshot.MAX_ROWS || bytes > 4 << 20) {
                break;
            }
            total += group.rows();
            merged++;
        }
        return merged;
    }

    /**
     * Whether strings repeat shows only across several groups, which a load sees at once. So a table that grows by small commits is
     * encoded anew as a whole when it reaches two groups, and again at four.
     */
    private static boolean reconsidersDictionaries(TableSnapshot snapshot, int added) {
        long before = snapshot.contents.rowCount() / Snapshot.MAX_ROWS;
        long after = (snapshot.contents.rowCount() + added) / Snapshot.MAX_ROWS;
        return after > before
                && (after == 2 || after == 4)
                && !snapshot.isMapped()
                && snapshot.contents.groups.stream()
                                .mapToLong(RowGroup::sizeInBytes)
                                .sum()
                        < 32 << 20;
    }

    private static Batch decode(Schema schema, RowGroup group) {
        Values[] columns = Batch.columnsOf(schema);
        Scratch scratch = new Scratch();
        for (int i = 0; i < columns.length; i++) {
            ((Chunk) group.chunks()[i]).decode(0, group.rows(), columns[i], scratch);
        }
        return new Batch(group.rows(), columns);
    }

    private void inTurn(Consumer<TableSnapshot> action) {
        try (var _ = WriteTurn.await(table, () -> {})) {
            withSnapshot(action);
        }
    }

    // The snapshot keeps the dictionaries' memory alive if the table is closed meanwhile.
    private void withSnapshot(Consumer<TableSnapshot> action) {
        try (TableSnapshot snapshot = table.snapshot()) {
            snapshot.read(TableSnapshot.ALL, () -> action.accept(snapshot));
        }
    }

    private void guarded(Runnable step) {
        if (failed) {
            throw new IllegalStateException("Rows were lost in an earlier failure; close this appender");
        }
        try {
            step.run();
        } catch (RuntimeException | Error e) {
            failed = true;
            throw e;
        }
    }

    @Override
    public void close() {
        memory.release();
        pages.close();
    }
}
