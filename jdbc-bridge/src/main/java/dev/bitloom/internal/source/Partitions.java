package dev.bitloom.internal.source;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.table.JavaValues;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that Hive-style {@code key=value} folders give to the files below them. */
final class Partitions {
    final List<Column> columns = new ArrayList<>();

    // For each file, its text for each key; a null value is left out.
    private final List<Map<String, String>> values = new ArrayList<>();

    /** Keys that are already columns of the files are ignored. */
    Partitions(List<Path> files, Schema stored) {
        Set<String> keys = new TreeSet<>();
        for (Path file : files) {
            Map<String, String> found = new HashMap<>();
            for (int i = 0; i < file.getNameCount() - 1; i++) {
                String folder = file.getName(i).toString();
                int split = folder.indexOf('=');
                if (split > 0 && split == folder.lastIndexOf('=')) {
                    String key = unescape(folder.substring(0, split));
                    String value = folder.substring(split + 1);
                    keys.add(key);
                    if (!value.equals("__HIVE_DEFAULT_PARTITION__") && !value.equalsIgnoreCase("NULL")) {
                        found.put(key, unescape(value));
                    }
                }
            }
            values.add(found);
        }
        for (String key : keys) {
            if (stored.indexOf(key) < 0) {
                columns.add(new Column(key, typeOf(key)));
            }
        }
    }

    private static String unescape(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }

    private DataType typeOf(String key) {
        List<String> texts = values.stream()
                .map(ofFile -> ofFile.get(key))
                .filter(Objects::nonNull)
                .toList();
        return Stream.of(DataType.INT64, DataType.DATE, DataType.TIMESTAMP)
                .filter(type -> !texts.isEmpty() && texts.stream().allMatch(text -> parse(type, text) != null))
                .findFirst()
                .orElse(DataType.STRING);
    }

    // Null if the text is not of the type. A number must read back the same, which keeps leading zeros as text.
    private static @Nullable Object parse(DataType type, String text) {
        try {
            return switch (type.kind()) {
                case INT64 -> Long.valueOf(text).toString().equals(text) ? Long.valueOf(text) : null;
                case DATE -> LocalDate.parse(text);
                case TIMESTAMP -> {
                    LocalDateTime time = LocalDateTime.parse(text.replace(' ', 'T'));
                    yield time.getNano() % 1000 == 0 ? time : null;
                }
                default -> text;
            };
        } catch (NumberFormatException | DateTimeException e) {
            return null;
        }
    }

    /** One row with a file's value of a column. */
    Values value(int file, Column column) {
        Values value = Values.of(column.type());
        String text = values.get(file).get(column.name());
        JavaValues.append(column.type(), value, text == null ? null : parse(column.type(), text));
        return value;
    }
}
