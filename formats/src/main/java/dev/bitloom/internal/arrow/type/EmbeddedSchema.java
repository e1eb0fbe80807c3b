package dev.bitloom.internal.arrow.type;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;

/** Reads the Arrow schema in the footer of a Parquet file, with the few classes of its flat buffer. */
public final class EmbeddedSchema {
    public static final String KEY = "ARROW:schema";

    private static final int CONTINUATION = -1;

    private EmbeddedSchema() {}

    /** For each leaf, whether it is a dictionary or lies within one. Empty if the text is no schema. */
    public static List<Boolean> dictionaryLeaves(String base64) {
        List<Boolean> leaves = new ArrayList<>();
        try {
            ByteBuffer bytes =
                    ByteBuffer.wrap(Base64.getDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN);
            bytes.position(bytes.getInt(0) == CONTINUATION ? 2 * Integer.BYTES : Integer.BYTES);
            Schema schema = (Schema) Message.getRootAsMessage(bytes).header(new Schema());
            for (int i = 0; i < schema.fieldsLength(); i++) {
                addLeaves(schema.fields(i), false, leaves, bytes.capacity());
            }
            return leaves;
        } catch (RuntimeException | StackOverflowError senseless) {
            return List.of();
        }
    }

    // Damaged offsets can make fields share their children, so the size of the schema limits their number.
    private static void addLeaves(Field field, boolean within, List<Boolean> leaves, int most) {
        boolean dictionary = within || field.dictionary() != null;
        if (field.childrenLength() <= 0) {
            leaves.add(dictionary);
            Objects.checkIndex(leaves.size(), most);
        }
        for (int i = 0; i < field.childrenLength(); i++) {
            addLeaves(field.children(i), dictionary, leaves, most);
        }
    }
}
