package dev.bitloom.internal.arrow;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.internal.files.input.ForeignValues;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.InaccessibleObjectException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an Arrow C stream, which stays the caller's. The C structs are read here, since Arrow Java's import
 * ignores their {@code offset} and so gives other rows than those of a slice.
 */
public final class StreamRows extends ArrayRows {
    private static final String NAME = "the Arrow stream";
    private static final String IMPORTING_READER = "org.apache.arrow.c.ArrowArrayStreamReader";
    private static final int STRUCT_BYTES = 80;

    private final ArrowArrayStream stream;
    private final List<Field> fields;
    private final DictionaryProvider dictionaries;
    private final MemorySegment struct = Arena.ofAuto().allocate(STRUCT_BYTES, Long.BYTES);

    private StreamRows(ArrowArrayStream stream, Schema schema, DictionaryProvider dictionaries) {
        super(NAME, VectorRows.convert(schema, dictionaries));
        this.stream = stream;
        this.dictionaries = dictionaries;
        fields = schema.getFields();
    }

    /** The provider only has to know the types of the dictionaries. */
    public static BatchSource of(ArrowArrayStream stream, Schema schema, DictionaryProvider dictionaries) {
        return new StreamRows(stream, schema, dictionaries);
    }

    /** The stream behind a reader that {@code Data.importArrayStream} made; null for others, or if it is out of reach. */
    static @Nullable ArrowArrayStream behind(ArrowReader reader) {
        if (!reader.getClass().getName().equals(IMPORTING_READER)) {
            return null;
        }
        try {
            var owned = reader.getClass().getDeclaredField("ownedStream");
            owned.setAccessible(true);
            return (ArrowArrayStream) owned.get(reader);
        } catch (ReflectiveOperationException | InaccessibleObjectException _) {
            return null;
        }
    }

    @Override
    @Nullable
    RecordArrays nextArrays() {
        close();
        try (var next = org.apache.arrow.c.ArrowArray.wrap(struct.address())) {
            stream.getNext(next);
            if (next.snapshot().release == 0) {
                return null;
            }
        } catch (IOException e) {
            throw FileErrors.reading(NAME, e);
        }
        NativeArray batch = NativeArray.at(struct.address());
        if (batch.hasNullRow()) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID,
                    "A whole row of " + NAME + " is null, which a table cannot hold. Flatten the struct into columns.");
        }
        List<ArrowArray> columns = new ArrayList<>();
        for (Field field : fields) {
            try {
                columns.add(batch.child(columns.size())
                        .slice(batch.offset(), batch.length())
                        .view(field, VectorRows.valuesOf(dictionaries), timeDropped(columns.size())));
            } catch (RuntimeException | OutOfMemoryError e) {
                throw ForeignValues.failure(
                        NAME, schema().column(columns.size()).name(), e);
            }
        }
        return new RecordArrays(batch.length(), columns);
    }

    /** Releases the last batch. */
    @Override
    public void close() {
        try (var last = org.apache.arrow.c.ArrowArray.wrap(struct.address())) {
            if (last.snapshot().release != 0) {
                last.release();
            }
        }
        struct.fill((byte) 0);
    }
}
