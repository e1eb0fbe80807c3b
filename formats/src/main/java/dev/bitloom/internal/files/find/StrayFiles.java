package dev.bitloom.internal.files.find;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.internal.text.Quantities;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Tells the data of a folder from what lies beside it: markers, empty parts, notes, backups and unfinished uploads. */
public final class StrayFiles {
    private static final Pattern UNFINISHED_OR_BACKUP =
            Pattern.compile("(?i).*(\\._COPYING_|\\.(tmp|inprogress|partial|crdownload|filepart|bak|orig)|~)");
    private static final Pattern NEVER_A_TABLE = Pattern.compile(
            "(?i)(readme|license|notice|changelog|manifest|success|committed|started|checksums?|md5sums?|sha\\d+sums?)(\\.(txt|rst))?"
                    + "|thumbs\\.db|desktop\\.ini|.*[-_.]manifest"
                    + "|.*\\.(md|json|xml|ya?ml|toml|html?|pdf|png|jpe?g|crc|md5|sha\\d+|sh|py|ipynb|sql|avsc|lock|done|ok|properties)");
    private static final Pattern NO_TABLE_BESIDE_BINARY = Pattern.compile("(?i).*\\.(txt|log|out)");

    private StrayFiles() {}

    /** The files that hold the rows, at least one, all of them text or all binary. An empty file counts as text. */
    public static List<FileStamp> drop(Object location, Map<FileStamp, FileFormat> formats, Consumer<String> notices) {
        boolean binary = Collections.frequency(formats.values(), FileFormat.TEXT) < formats.size();
        List<FileStamp> kept = new ArrayList<>();
        List<FileStamp> dropped = new ArrayList<>();
        for (Map.Entry<FileStamp, FileFormat> file : formats.entrySet()) {
            (isStray(file.getKey(), file.getValue(), binary) ? dropped : kept).add(file.getKey());
        }
        if (kept.isEmpty()) {
            // If only such files are there, the user must have meant them.
            dropped.stream().filter(stamp -> stamp.size() > 0).forEach(kept::add);
            dropped.removeIf(stamp -> stamp.size() > 0);
        }
        if (kept.isEmpty()) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    dropped.size() == 1
                            ? dropped.getFirst().file() + " is empty."
                            : "Every file of " + location + " is empty.");
        }
        // Text among binary files is more likely a note than data, and must not add rows.
        List<FileStamp> text = new ArrayList<>();
        for (FileStamp stamp : kept) {
            if (formats.get(stamp) == FileFormat.TEXT) {
                text.add(stamp);
            }
        }
        if (!text.isEmpty() && text.size() < kept.size()) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    text.getFirst().file()
                            + " is not a Parquet, Arrow IPC or .loom file like others beside it. Choose the files with a glob.");
        }
        if (!dropped.isEmpty()) {
            FileStamp first = dropped.getFirst();
            notices.accept("Left out of " + location + ": " + first.file()
                    + (first.size() == 0 ? ", which is empty" : ", whose name says that it is no data")
                    + (dropped.size() > 1 ? ", and " + Quantities.count(dropped.size() - 1, "more such file") : "")
                    + ".");
        }
        return kept;
    }

    private static boolean isStray(FileStamp stamp, FileFormat format, boolean besideBinary) {
        String name = String.valueOf(stamp.file().getFileName());
        return stamp.size() == 0
                || (format == FileFormat.TEXT
                        && (NEVER_A_TABLE.matcher(name).matches()
                                || (besideBinary
                                        && NO_TABLE_BESIDE_BINARY.matcher(name).matches())))
                || (name.contains(".") && UNFINISHED_OR_BACKUP.matcher(name).matches());
    }
}
