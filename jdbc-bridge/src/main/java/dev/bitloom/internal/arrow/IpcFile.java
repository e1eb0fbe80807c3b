package dev.bitloom.internal.arrow;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.file.FileErrors;
import dev.bitloom.internal.foreign.ForeignValues;
import dev.bitloom.internal.source.DataFile;
import dev.bitloom.internal.table.Memory;
import dev.bitloom.table.Column;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.jspecify.annotations.Nullable;

/** An Arrow IPC file or stream, mapped. */
public final class IpcFile implements DataFile {
    private final Path path;
    private final Memory mapping;
    private final IpcMessages messages;
    private final List<Field> fields = new ArrayList<>();
    private final Schema schema;
    private long rowCount;
    private boolean closed;

    private IpcFile(Path path, Memory mapping, MemorySegment file) {
        this.path = path;
        this.mapping = mapping;
        messages = new IpcMessages(file);
        if (messages.schema.endianness() != Endianness.Little) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED, path + " is big-endian. Write it in little-endian order.");
        }
        for (int i = 0; i < messages.schema.fieldsLength(); i++) {
            fields.add(IpcFields.read(messages.schema.fields(i)));
        }
        Map<String, String> metadata = new LinkedHashMap<>();
        for (int i = 0; i < messages.schema.customMetadataLength(); i++) {
            var pair = messages.schema.customMetadata(i);
            metadata.put(Objects.requireNonNullElse(pair.key(), ""), Objects.requireNonNullElse(pair.value(), ""));
        }
        schema = new Schema(fields.stream().map(IpcFile::columnOf).toList(), metadata);
        messages.iterator()
                .forEachRemaining(
                        framed -> rowCount += isRows(framed) ? rowsOf(framed).rows() : 0);
    }

    public static DataFile open(Path path) {
        Memory mapping = new Memory();
        try (FileChannel channel = FileChannel.open(path)) {
            return new IpcFile(path, mapping, mapping.map(channel));
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            mapping.release();
            throw switch (e) {
                case IOException failure -> FileErrors.reading(path, failure);
                case BitloomException known -> known;
                default ->
                    FileErrors.damaged(path, "its Arrow metadata is missing or unreadable, as in a truncated file", e);
            };
        }
    }

    private static Column columnOf(Field field) {
        return ArrowTypes.column(field, IpcFile::entriesOf);
    }

    private static Field entriesOf(Field encoded) {
        return new Field(encoded.getName(), new FieldType(true, encoded.getType(), null), encoded.getChildren());
    }

    private static boolean isRows(IpcMessages.Framed framed) {
        return framed.message().headerType() == MessageHeader.RecordBatch;
    }

    private static IpcBatch rowsOf(IpcMessages.Framed framed) {
        return batch(framed, (RecordBatch) framed.message().header(new RecordBatch()));
    }

    private static IpcBatch batch(IpcMessages.Framed framed, RecordBatch header) {
        return new IpcBatch(header, framed.body(), framed.message().version() < MetadataVersion.V5);
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public long rowCount() {
        return rowCount;
    }

    @Override
    public BatchSource read(int[] columns, int threads) {
        return new Rows(columns);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            mapping.release();
        }
    }

    private final class Rows extends ArrayRows {
        private final int[] columns;
        private final BitSet wanted = new BitSet();
        private final Iterator<IpcMessages.Framed> remaining = messages.iterator();
        private final Map<Long, Field> encodedFields = new HashMap<>();
        private final Map<Long, Values> dictionaries = new HashMap<>();

        Rows(int[] columns) {
            super(path, schema.select(columns));
            this.columns = columns.clone();
            for (int column : columns) {
                wanted.set(column);
                findDictionaries(fields.get(column));
            }
        }

        private void findDictionaries(Field field) {
            if (field.getDictionary() != null) {
                encodedFields.put(field.getDictionary().getId(), field);
            }
            field.getChildren().forEach(this::findDictionaries);
        }

        // A column of nothing but nulls may come before its dictionary.
        private Values dictionary(long id) {
            return dictionaries.computeIfAbsent(
                    id,
                    key -> Values.of(columnOf(Objects.requireNonNull(encodedFields.get(key)))
                            .type()));
        }

        @Override
        @Nullable
        RecordArrays nextArrays() {
            try {
                while (remaining.hasNext()) {
                    IpcMessages.Framed framed = remaining.next();
                    if (isRows(framed)) {
                        return arrays(rowsOf(framed));
                    }
                    readDictionary(framed);
                }
                return null;
            } catch (IOException | RuntimeException | LinkageError e) {
                throw e instanceof BitloomException known ? known : ForeignValues.unreadable(path, "a record batch", e);
            }
        }

        private RecordArrays arrays(IpcBatch batch) throws IOException {
            ArrowArray[] all = new ArrowArray[fields.size()];
            for (int i = 0; i < wanted.length(); i++) {
                if (wanted.get(i)) {
                    all[i] = batch.take(fields.get(i), this::dictionary);
                } else {
                    batch.skip(fields.get(i));
                }
            }
            return new RecordArrays(
                    batch.rows(), IntStream.of(columns).mapToObj(i -> all[i]).toList());
        }

        private void readDictionary(IpcMessages.Framed framed) throws IOException {
            if (framed.message().headerType() != MessageHeader.DictionaryBatch) {
                throw new IOException("A message is neither rows nor a dictionary");
            }
            var header = (DictionaryBatch) framed.message().header(new DictionaryBatch());
            Field field = encodedFields.get(header.id());
            if (field != null) {
                Values entries = dictionary(header.id());
                if (!header.isDelta()) {
                    entries.clear();
                }
                ArrowArray array = batch(framed, header.data()).take(entriesOf(field), this::dictionary);
                ArrayDecoder.append(array, 0, array.length(), entries);
            }
        }
    }
}
