package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.bits.BitSpan;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.array.ArrayDecoder;
import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.arrow.array.DroppedTimes;
import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Chunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.files.input.Utf8Check;
import dev.bitloom.internal.rowgroup.FileDictionary;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.internal.rowgroup.ScanRequest;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/** Reads the record batches of an IPC file for one thread of a scan. */
final class IpcReader implements RowGroupReader {
    private final IpcFile file;

    private final DroppedTimes droppedTimes;
    private final ScanRequest request;
    private final InputFile input;
    private final @Nullable ColumnState[] columns;
    private final AtomicLong held = new AtomicLong();

    private int group = -1;
    // Where each requested column's arrays start in the batch at hand.
    private final @Nullable IpcBatch[] starts;
    private int sliceRows;
    private long start;
    private long to;
    private int rows;
    private long done;

    private interface Step<T> {
        T run(ColumnState state) throws IOException;
    }

    /** A dictionary, and the message that it begins with. */
    private record Entries(
            int first, Values values, @Nullable FileDictionary coded) {}

    private final class ColumnState {
        final IpcColumn place;
        final Field field;
        final Values values;
        final Runnable timeDropped;
        final Ints codes = new Ints();
        final IpcSlicer slicer = new IpcSlicer();
        final Scratch scratch = new Scratch();
        final Map<Long, Entries> dictionaries = new HashMap<>();

        @Nullable
        ArrowArray array;

        List<ArrowArray> masks = List.of();
        int masksOfGroup = -1;
        int ofGroup = -1;
        long bytes;

        ColumnState(int column) {
            place = file.places.get(column);
            field = place.field();
            timeDropped = droppedTimes.of(file.columns.schema().column(column).name());
            values = Values.of(IpcFile.columnOf(field).type());
        }

        Entries entries(Field encoded) throws IOException {
            long id = encoded.getDictionary().getId();
            NavigableMap<Integer, IpcMessages.Framed> messages =
                    file.dictionaries.getOrDefault(id, Collections.emptyNavigableMap());
            Integer first = messages.lowerKey(file.batches.get(group).number());
            while (first != null
                    && IpcFile.dictionaryHeader(Objects.requireNonNull(messages.get(first)))
                            .isDelta()
                    && messages.lowerKey(first) != null) {
                first = messages.lowerKey(first);
            }
            Entries known = dictionaries.get(id);
            // A column of nothing but nulls may come before its dictionary.
            int key = first == null ? -1 : first;
            if (known == null || known.first != key) {
                Values entries = Values.of(IpcFile.columnOf(encoded).type());
                // Later deltas only add entries. Applying them all now lets one dictionary serve every batch that they
                // belong to.
                for (var message : key < 0
                        ? List.<Map.Entry<Integer, IpcMessages.Framed>>of()
                        : messages.tailMap(key).entrySet()) {
                    DictionaryBatch header = IpcFile.dictionaryHeader(message.getValue());
                    if (message.getKey() != key && !header.isDelta()) {
                        break;
                    }
                    ArrowArray part = new IpcBatch(message.getValue(), header.data(), input)
                            .take(IpcFile.entriesOf(encoded), inner -> entries(inner).values);
                    ArrayDecoder.append(part, 0, part.length(), entries, timeDropped);
                }
                boolean coded = entries instanceof Bytes text
                        && entries.size > 0
                        && entries.nullCount() == 0
                        && Utf8Check.isValid(text);
                known = new Entries(key, entries, coded ? new FileDictionary(entries) : null);
                dictionaries.put(id, known);
            }
            return known;
        }

        @Nullable
        FileDictionary dictionary() throws IOException {
            return field.getDictionary() == null ? null : entries(field).coded;
        }

        long sizeInBytes() {
            long size = values.sizeInBytes()
                    + codes.sizeInBytes()
                    + slicer.sizeInBytes()
                    + (array == null ? 0 : array.heapBytes());
            for (Entries entries : dictionaries.values()) {
                size += entries.values.sizeInBytes();
            }
            return size;
        }
    }

    IpcReader(IpcFile file, InputFile input, ScanRequest request, DroppedTimes droppedTimes) {
        this.droppedTimes = droppedTimes;
        this.file = file;

        this.request = request;
        this.input = input;
        columns = new ColumnState[file.places.size()];
        starts = new IpcBatch[file.fields.size()];
    }

    @Override
    public void open(int rowGroup, long from, long end) {
        start = from;
        to = end;
        rows = 0;
        if (rowGroup == group) {
            return;
        }
        group = rowGroup;
        IpcFile.Rows batch = file.batches.get(group);
        try {
            IpcBatch walk = new IpcBatch(batch.framed(), IpcFile.header(batch.framed()), input);
            for (int column = 0; column < starts.length; column++) {
                starts[column] = walk.copy();
                walk.skip(file.fields.get(column));
            }
            double rowBytes = 0;
            for (int column : request.columns()) {
                boolean varies = !(state(column).values instanceof Ints || state(column).values instanceof Doubles);
                rowBytes +=
                        Long.BYTES + (varies ? (double) arrays(column).measure(state(column).field) / batch.rows() : 0);
            }
            sliceRows = request.sliceRows(rowBytes);
        } catch (RuntimeException e) {
            throw e instanceof BitloomException known
                    ? known
                    : ForeignValues.unreadable(input.name(), "a record batch", e);
        }
    }

    private IpcBatch arrays(int column) {
        IpcColumn place = file.places.get(column);
        return place.enter(root(place), place.structs().size());
    }

    private IpcBatch root(IpcColumn place) {
        return Objects.requireNonNull(starts[place.root()]).copy();
    }

    private ColumnState state(int column) {
        ColumnState state = columns[column];
        if (state == null) {
            state = new ColumnState(column);
            columns[column] = state;
        }
        return state;
    }

    @Override
    public int next(int[] tested) {
        start += rows;
        done += rows;
        rows = start == to ? 0 : request.nextSlice(done, to - start, sliceRows);
        return rows;
    }

    @Override
    public Chunk chunk(int column, long @Nullable [] selection) {
        return use(column, state -> {
            IpcBatch.Dictionaries entries = encoded -> state.entries(encoded).values;
            boolean sliced = file.isSliced(group, column);
            long origin = sliced ? start & -8 : 0;
            ArrowArray array = state.array;
            if (sliced) {
                array = state.slicer.read(arrays(column), state.field, origin, start + rows, entries);
            } else if (array == null || state.ofGroup != group) {
                state.array = null;
                array = arrays(column).take(state.field, entries);
                state.array = array;
                state.ofGroup = group;
            }
            if (state.masksOfGroup != group) {
                state.masks = state.place.masks(root(state.place), entries);
                state.masksOfGroup = group;
            }
            FileDictionary dictionary = state.dictionary();
            int from = (int) (start - origin);
            return dictionary == null
                    ? decode(column, array, from, state.values)
                    : coded(array, from, dictionary, state);
        });
    }

    private Chunk decode(int column, ArrowArray array, int from, Values out) {
        out.clear();
        ArrayDecoder.append(array, from, rows, out, state(column).timeDropped);
        Values values = state(column).place.extract(out);
        mask(state(column), values);
        Utf8Check.require(file.columns.schema().column(column).type(), values);
        return PlainChunk.of(values);
    }

    /** Makes a field null where one of its structs is. */
    private void mask(ColumnState state, Values values) {
        for (ArrowArray struct : state.masks) {
            long[] valid = state.scratch.takeLongs(Bitmaps.words(rows));
            BitSpan.wrap(valid, 0, rows)
                    .copyFrom(0, BitBuffer.wrap(struct.buffers().getFirst(), start, rows));
            values.trackNulls();
            Bitmaps.and(values.validity, valid, Bitmaps.words(rows));
            state.scratch.releaseLongs();
        }
    }

    private Chunk coded(ArrowArray array, int from, FileDictionary dictionary, ColumnState state) {
        state.codes.clear();
        ArrayDecoder.append(array.indices(), from, rows, state.codes, state.timeDropped);
        mask(state, state.codes);
        IntChunk codes = (IntChunk) PlainChunk.of(state.codes);
        Objects.checkFromToIndex(codes.wide() ? -1 : codes.min(), codes.max(), dictionary.values().size - 1L);
        return dictionary.chunk(codes, state.values, state.scratch);
    }

    @Override
    public @Nullable Dictionary dictionary(int column) {
        return use(column, state -> Optional.<Dictionary>ofNullable(state.dictionary()))
                .orElse(null);
    }

    private <T> T use(int column, Step<T> step) {
        ColumnState state = state(column);
        try {
            T result = step.run(state);
            long before = state.bytes;
            state.bytes = state.sizeInBytes();
            held.addAndGet(state.bytes - before);
            return result;
        } catch (IOException | RuntimeException | Error e) {
            throw ForeignValues.failure(
                    input.name(), file.columns.schema().column(column).name(), e);
        }
    }

    @Override
    public long sizeInBytes() {
        return held.get();
    }
}
