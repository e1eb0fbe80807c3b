package dev.bitloom.internal.files.scan;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.PlainChunk;
import dev.bitloom.internal.tablefile.PartitionNames;
import dev.bitloom.internal.text.IsoTemporal;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that Hive-style {@code key=value} folders give to the files below them. */
final class HivePartitions {
    private static final char REPLACEMENT = 0xFFFD;

    final List<Column> columns = new ArrayList<>();

    // For each file, its text for each key; Hive's null is left out.
    private final List<Map<String, String>> values = new ArrayList<>();
    private final List<Path> files;
    private final Map<List<Object>, Values> parsed = new ConcurrentHashMap<>();

    /**
     * If some file stores a column with the name of a key, the key adds no column. It supplies that column's value for
     * the files that lack it.
     */
    HivePartitions(List<Path> files, List<Column> stored) {
        this.files = files;
        Set<String> keys = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Path file : files) {
            Map<String, String> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            for (int i = 0; i < file.getNameCount() - 1; i++) {
                String folder = folderName(file, i);
                int split = folder.indexOf('=');
                if (split > 0 && split == folder.lastIndexOf('=')) {
                    String key = PartitionNames.unescape(folder.substring(0, split));
                    String value = folder.substring(split + 1);
                    keys.add(key);
                    if (!value.equals(PartitionNames.NULL)) {
                        found.put(key, PartitionNames.unescape(value));
                    } else if (PartitionNames.hasEmptyMark(
                            String.valueOf(file.getFileName()), file.getNameCount() - 1 - i)) {
                        found.put(key, "");
                    }
                }
            }
            values.add(found);
        }
        stored.forEach(column -> keys.remove(column.name()));
        keys.stream().sorted().forEach(key -> columns.add(new Column(key, typeOf(key))));
    }

    /** Java decodes a name by the locale, which may lack its characters. A URI has its bytes, which are taken as UTF-8. */
    private static String folderName(Path file, int index) {
        String name = file.getName(index).toString();
        boolean ascii = StandardCharsets.US_ASCII.newEncoder().canEncode(name);
        if (ascii || name.indexOf('=') < 0 || file.getFileSystem() != FileSystems.getDefault()) {
            return name;
        }
        String path = file.getName(index).toUri().getRawPath().replaceFirst("/$", "");
        String escaped = path.substring(path.lastIndexOf('/') + 1);
        String decoded = PartitionNames.unescape(escaped);
        // Bytes that are no UTF-8 are in the locale's charset, or else stay escaped.
        return decoded.equals(escaped) && name.indexOf(REPLACEMENT) < 0 ? name : decoded;
    }

    private DataType typeOf(String key) {
        List<String> texts = values.stream()
                .map(ofFile -> ofFile.get(key))
                .filter(text -> text != null && !saysNull(text))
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
                case DATE -> IsoTemporal.parseLocal(text) instanceof LocalDate date ? date : null;
                case TIMESTAMP ->
                    IsoTemporal.parseLocal(text) instanceof LocalDateTime time && time.getNano() % 1000 == 0
                            ? time
                            : null;
                default -> text;
            };
        } catch (NumberFormatException | DateTimeException e) {
            return null;
        }
    }

    // DuckDB once wrote this for a null. It still reads it so, unless the column is text.
    private static boolean saysNull(String text) {
        return text.equalsIgnoreCase("NULL");
    }

    /** Says how folders named NULL are read, if that is open to doubt. */
    @Nullable
    String notice(Column column) {
        boolean doubtful = column.type().kind() == DataType.Kind.STRING
                && values.stream().anyMatch(ofFile -> "NULL".equals(ofFile.get(column.name())));
        return doubtful
                ? "The folders " + column.name() + "=NULL are read as that text. If they stand for null, use nullif("
                        + column.name() + ", 'NULL')."
                : null;
    }

    /** One row, which is not to be changed, with a file's value of a column. That is null if no folder gives one. */
    Values value(int file, Column column) {
        String text = values.get(file).get(column.name());
        boolean absent = text == null || (saysNull(text) && column.type().kind() != DataType.Kind.STRING);
        return parsed.computeIfAbsent(absent ? List.of(column.type()) : List.of(column.type(), text), _ -> {
            Values value = Values.of(absent ? column.type() : DataType.STRING);
            if (absent) {
                value.appendNull();
                return value;
            }
            ((Bytes) value).append(Objects.requireNonNull(text));
            Values typed = new ColumnConversion(DataType.STRING, column, "the folder of " + files.get(file))
                    .apply(PlainChunk.of(value));
            if (typed instanceof Ints ints) {
                ints.narrow();
            }
            return typed;
        });
    }
}
