package dev.bitloom.query.internal.value;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The text of lists, structs and maps, in both directions. */
final class NestedText {
    private static final String SPECIAL = "\"'(),:=[\\]{}";

    // Whether an element that has no value of its type becomes null, as under TRY_CAST.
    private final boolean lenient;

    NestedText(boolean lenient) {
        this.lenient = lenient;
    }

    static String format(DataType type, Lists lists, int row) {
        StringJoiner text =
                type.kind() == DataType.Kind.LIST ? new StringJoiner(", ", "[", "]") : new StringJoiner(", ", "{", "}");
        for (int entry = lists.starts[row]; entry < lists.ends[row]; entry++) {
            switch (type.kind()) {
                case LIST -> text.add(item(type, lists, 0, entry));
                case MAP -> text.add(item(type, lists, 0, entry) + "=" + item(type, lists, 1, entry));
                default -> {
                    for (int i = 0; i < lists.children.length; i++) {
                        text.add(quoted(type.fields().get(i).name()) + ": " + item(type, lists, i, entry));
                    }
                }
            }
        }
        return text.toString();
    }

    private static String item(DataType parent, Lists lists, int child, int entry) {
        DataType type = parent.children().get(child);
        String text = ValueFormatter.of(type, lists.children[child], entry);
        if (type.isNested() || type.isNumeric() || lists.children[child].isNull(entry)) {
            return text;
        }
        boolean plain = !text.isEmpty()
                && ValueParser.trimmed(text).equals(text)
                && !text.equalsIgnoreCase("null")
                && text.chars().allMatch(c -> SPECIAL.indexOf(c) < 0);
        return plain ? text : quoted(text);
    }

    private static String quoted(String text) {
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }

    /** Stores the value of a trimmed text in a row, or returns false if it has none of this type. */
    boolean parse(String text, DataType type, Lists out, int row) {
        boolean list = type.kind() == DataType.Kind.LIST;
        boolean positional = type.kind() == DataType.Kind.STRUCT && text.startsWith("(") && text.endsWith(")");
        if (!positional && (!text.startsWith(list ? "[" : "{") || !text.endsWith(list ? "]" : "}"))) {
            return false;
        }
        String inner = ValueParser.trimmed(text.substring(1, text.length() - 1));
        List<String> items = inner.isEmpty() ? List.of() : split(inner, ',', Integer.MAX_VALUE);
        int first = out.elements.size;
        boolean parsed = items != null
                && switch (type.kind()) {
                    case LIST -> items.stream().allMatch(item -> append(item, type, out, 0));
                    case MAP ->
                        items.stream().allMatch(item -> appendPair(item, type, out))
                                && NestedTypes.hasProperKeys(out.elements, first, out.elements.size);
                    default -> positional ? appendInOrder(items, type, out) : appendFields(items, type, out);
                };
        for (Values child : out.children) {
            child.size = parsed ? child.size : first;
        }
        out.starts[row] = first;
        out.ends[row] = out.elements.size;
        return parsed;
    }

    private boolean appendPair(String item, DataType type, Lists out) {
        List<String> pair = split(item, '=', 2);
        return pair != null
                && pair.size() == 2
                && append(pair.get(0), type, out, 0)
                && append(pair.get(1), type, out, 1);
    }

    private boolean appendInOrder(List<String> items, DataType type, Lists out) {
        return items.size() <= out.children.length
                && IntStream.range(0, out.children.length)
                        .allMatch(i -> append(i < items.size() ? items.get(i) : "null", type, out, i));
    }

    private boolean appendFields(List<String> items, DataType type, Lists out) {
        String[] values = new String[out.children.length];
        Arrays.fill(values, "null");
        for (String item : items) {
            List<String> pair = split(item, ':', 2);
            int index = pair == null || pair.size() < 2 ? -1 : type.indexOf(unquoted(pair.get(0)));
            if (pair == null || index < 0) {
                return false;
            }
            values[index] = pair.get(1);
        }
        return IntStream.range(0, values.length).allMatch(i -> append(values[i], type, out, i));
    }

    private boolean append(String item, DataType parent, Lists lists, int child) {
        DataType type = parent.children().get(child);
        Values out = lists.children[child];
        out.appendNull();
        if (item.equalsIgnoreCase("null")) {
            return true;
        }
        out.setValid(out.size - 1);
        if (type.kind() == DataType.Kind.STRING) {
            ((Bytes) out).set(out.size - 1, unquoted(item));
            return true;
        }
        boolean parsed = ValueParser.cast(unquoted(item), type, lenient, out, out.size - 1);
        if (!parsed && lenient) {
            out.size--;
            out.appendNull();
        }
        return parsed || lenient;
    }

    /** At most this many trimmed parts, between the separators outside quotes and brackets. Null if those do not close. */
    private static @Nullable List<String> split(String text, char separator, int most) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int depth = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            depth = Math.max(0, depth + nesting(c));
            if (c == '\'' || c == '"') {
                at = closingQuote(text, at);
                if (at < 0) {
                    return null;
                }
            } else if (c == separator && depth == 0 && parts.size() + 1 < most) {
                parts.add(ValueParser.trimmed(text.substring(start, at)));
                start = at + 1;
            }
        }
        parts.add(ValueParser.trimmed(text.substring(start)));
        return depth == 0 ? parts : null;
    }

    private static int nesting(char c) {
        return "[{(".indexOf(c) >= 0 ? 1 : "]})".indexOf(c) >= 0 ? -1 : 0;
    }

    private static int closingQuote(String text, int opening) {
        int at = opening + 1;
        while (at < text.length() && text.charAt(at) != text.charAt(opening)) {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return at < text.length() ? at : -1;
    }

    /** Resolves the quotes outside brackets, of a text in which all close. */
    private static String unquoted(String text) {
        StringBuilder plain = new StringBuilder();
        int depth = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            depth = Math.max(0, depth + nesting(c));
            int end = c == '\'' || c == '"' ? Math.max(at, closingQuote(text, at)) : at;
            plain.append(
                    end == at || depth > 0
                            ? text.substring(at, end + 1)
                            : text.substring(at + 1, end).replaceAll("(?s)\\\\(.)", "$1"));
            at = end;
        }
        return plain.toString();
    }
}
