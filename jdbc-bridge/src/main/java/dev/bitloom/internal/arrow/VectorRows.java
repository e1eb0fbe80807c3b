package dev.bitloom.internal.arrow;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.arrow.array.ArrayDecoder;
import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.arrow.type.ArrowTypes;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.disk.FileErrors;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/** The rows of Arrow vectors or of an Arrow reader, which stay the caller's. */
public final class VectorRows extends ArrayRows {
    private static final String NAME = "the Arrow data";

    private final org.apache.arrow.vector.types.pojo.Schema declared;
    private final @Nullable DictionaryProvider dictionaries;
    private final Supplier<@Nullable VectorSchemaRoot> batches;

    private VectorRows(
            org.apache.arrow.vector.types.pojo.Schema schema,
            @Nullable DictionaryProvider dictionaries,
            Supplier<@Nullable VectorSchemaRoot> batches) {
        super(NAME, convert(schema, dictionaries));
        declared = schema;
        this.dictionaries = dictionaries;
        this.batches = batches;
    }

    public static BatchSource of(VectorSchemaRoot root, @Nullable DictionaryProvider dictionaries) {
        Queue<VectorSchemaRoot> once = new ArrayDeque<>(List.of(root));
        return new VectorRows(root.getSchema(), dictionaries, once::poll);
    }

    /** The batches that the reader has not yet loaded. */
    public static BatchSource of(ArrowReader reader) {
        try {
            VectorSchemaRoot root = reader.getVectorSchemaRoot();
            ArrowArrayStream stream = StreamRows.behind(reader);
            if (stream != null) {
                return StreamRows.of(stream, root.getSchema(), reader);
            }
            return new VectorRows(root.getSchema(), reader, () -> {
                try {
                    // A reader need not load its batches into the root that it had at first.
                    return reader.loadNextBatch() ? reader.getVectorSchemaRoot() : null;
                } catch (IOException e) {
                    throw FileErrors.reading(NAME, e);
                }
            });
        } catch (IOException e) {
            throw FileErrors.reading(NAME, e);
        }
    }

    static UnaryOperator<Field> valuesOf(@Nullable DictionaryProvider dictionaries) {
        return field -> entries(dictionaries, field.getDictionary().getId()).getField();
    }

    static Schema convert(org.apache.arrow.vector.types.pojo.Schema schema, @Nullable DictionaryProvider dictionaries) {

        return new Schema(
                schema.getFields().stream()
                        .map(field -> ArrowTypes.column(field, valuesOf(dictionaries)))
                        .toList(),
                schema.getCustomMetadata());
    }

    private static FieldVector entries(@Nullable DictionaryProvider dictionaries, long id) {
        var dictionary = dictionaries == null ? null : dictionaries.lookup(id);
        if (dictionary == null) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID,
                    "A vector is encoded with dictionary " + id + ". Pass a DictionaryProvider that has it.");
        }
        return dictionary.getVector();
    }

    @Override
    @Nullable
    RecordArrays nextArrays() {
        VectorSchemaRoot root = batches.get();
        if (root == null) {
            return null;
        }
        if (!root.getSchema().equals(declared)) {
            requireSameColumns(convert(root.getSchema(), dictionaries));
        }
        return new RecordArrays(
                root.getRowCount(),
                IntStream.range(0, schema().size())
                        .mapToObj(column -> view(root.getVector(column), column))
                        .toList());
    }

    private void requireSameColumns(Schema ofBatch) {
        if (!describe(ofBatch).equals(describe(schema()))) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID,
                    "A batch of " + NAME + " has the columns " + describe(ofBatch) + ", but its reader began with "
                            + describe(schema()) + ".");
        }
    }

    private static List<String> describe(Schema schema) {
        return schema.columns().stream()
                .map(column -> column.name() + " " + column.type())
                .toList();
    }

    private ArrowArray view(FieldVector vector, int column) {
        return ArrowArray.of(vector, id -> decode(id, column));
    }

    // For each batch anew, since a stream may replace a dictionary.
    private Values decode(long id, int column) {
        FieldVector vector = entries(dictionaries, id);

        Values values = Values.of(
                ArrowTypes.column(vector.getField(), valuesOf(dictionaries)).type());
        ArrayDecoder.append(view(vector, column), 0, vector.getValueCount(), values, timeDropped(column));
        return values;
    }
}
