package dev.bitloom.internal.table;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.encoding.ColumnEncoder;
import dev.bitloom.internal.encoding.ColumnPart;
import dev.bitloom.internal.encoding.EncodedChunk;
import dev.bitloom.internal.encoding.PartEncoder;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.internal.thread.SlowestFirst;
import dev.bitloom.internal.thread.WorkerPool;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;

/** Encodes row groups one after another, the columns of each in parallel. */
public final class TableEncoder {
    // Dictionaries are built on the heap, so all columns together get a share of it.
    private static final long DICTIONARY_BYTES = Runtime.getRuntime().maxMemory() / 8;

    private final long stringColumns;
    private final PartEncoder[] columns;
    private final SlowestFirst order;
    private final Queue<Scratch> scratches = new ConcurrentLinkedQueue<>();

    /** Goes on from the dictionaries that each column already has. */
    public TableEncoder(Schema schema, Policy policy, IntFunction<List<StringDictionary>> dictionaries) {
        requireStorable(schema);
        stringColumns = Math.max(
                1,
                ColumnPart.slots(schema).stream()
                        .filter(leaf -> ColumnEncoder.holdsBytes(leaf.type()))
                        .count());
        columns = ColumnPart.of(schema).stream()
                .map(part -> new PartEncoder(
                        part,
                        policy,
                        leaf -> new ColumnEncoder(
                                leaf.type(),
                                policy,
                                ColumnEncoder.holdsBytes(leaf.type()) ? dictionaries.apply(leaf.slot()) : List.of())))
                .toArray(PartEncoder[]::new);
        order = new SlowestFirst(columns.length);
    }

    /** Throws if a column has an unsupported type. */
    public static void requireStorable(Schema schema) {
        for (Column column : schema.columns()) {
            if (column.type().kind() == DataType.Kind.UNSUPPORTED) {
                throw new BitloomException(
                        BitloomException.Kind.UNSUPPORTED,
                        "Column \"" + column.name() + "\" has the type " + column.type()
                                + ", which Bitloom cannot store. Leave it out by selecting the others, or with import --exclude.");
            }
        }
    }

    /** Lets the columns see which strings repeat between groups before they decide on dictionaries. */
    public void preview(List<Batch> groups, int threads) {
        WorkerPool.forEach(
                threads,
                columns.length,
                i -> columns[i].preview(
                        groups.stream().map(group -> group.column(i)).toList()));
    }

    /** Encodes a group. The calling thread first runs {@code meanwhile}. */
    public EncodedChunk[] encode(Batch group, int threads, Runnable meanwhile) {
        order.sort();
        EncodedChunk[] chunks = new EncodedChunk[columns.length];
        long unused = DICTIONARY_BYTES
                - Arrays.stream(columns).mapToLong(PartEncoder::heapBytes).sum();
        boolean small = (long) group.rows() * columns.length < 4096;
        WorkerPool.forEach(
                small ? 1 : threads,
                columns.length,
                meanwhile,
                place -> order.run(
                        place, column -> chunks[column] = encode(columns[column], group.column(column), unused)));
        return chunks;
    }

    private EncodedChunk encode(PartEncoder column, Values values, long unusedBytes) {
        Scratch scratch = Objects.requireNonNullElseGet(scratches.poll(), Scratch::new);
        // A leaf is sure of its own part, and may take some of what the others have left.
        long share = unusedBytes / 2 / column.slots();
        EncodedChunk chunk = column.encode(
                values,
                scratch,
                (leaf, own) -> leaf.encode(
                        own, Math.max(DICTIONARY_BYTES / stringColumns, leaf.heapBytes() + share), scratch));
        scratches.add(scratch);
        return chunk;
    }
}
