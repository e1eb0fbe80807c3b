package dev.bitloom.cli;

import dev.bitloom.internal.batch.Doubles;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.client.ResultText;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.util.List;
import java.util.StringJoiner;

/** Values as JSON. Structs and maps are objects. */
final class JsonText {
    private JsonText() {}

    static String of(DataType type, Values values, int row) {
        if (values.isNull(row)) {
            return "null";
        }
        if (values instanceof Lists lists) {
            return nested(type, lists, row);
        }
        String text = ResultText.of(type, values, row);
        return switch (type.kind()) {
            case BOOLEAN -> text;
            case DECIMAL -> new BigDecimal(text).toPlainString();
            default ->
                type.isInteger() || (values instanceof Doubles doubles && Double.isFinite(doubles.values[row]))
                        ? text
                        : Printable.json(text);
        };
    }

    private static String nested(DataType type, Lists lists, int row) {
        List<DataType> types = type.children();
        StringJoiner text =
                type.kind() == DataType.Kind.LIST ? new StringJoiner(", ", "[", "]") : new StringJoiner(",", "{", "}");
        for (int entry = lists.starts[row]; entry < lists.ends[row]; entry++) {
            switch (type.kind()) {
                case LIST -> text.add(of(type.element(), lists.elements, entry));
                case MAP ->
                    text.add(Printable.json(ResultText.of(types.get(0), lists.children[0], entry)) + ":"
                            + of(types.get(1), lists.children[1], entry));
                default -> {
                    for (int i = 0; i < types.size(); i++) {
                        text.add(Printable.json(type.fields().get(i).name()) + ":"
                                + of(types.get(i), lists.children[i], entry));
                    }
                }
            }
        }
        return text.toString();
    }
}
