package dev.bitloom.internal.files.input;

import dev.bitloom.internal.rowgroup.ChunkSource;
import dev.bitloom.internal.rowgroup.RowGroups;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.table.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The metadata of one file of some format. It holds nothing open, so it may be remembered while the file is unchanged.
 * Threads share it.
 */
public interface DataFile extends RowGroups {
    /** Every column, those of unsupported types too. */
    Schema schema();

    /** How a column's values change in being read, as the words that follow its name in a note, or null if they do not. */
    default @Nullable String notice(int column) {
        return null;
    }

    /** The same file, without whatever its writer merely claims about the values. */
    default DataFile withoutStatistics() {
        return this;
    }

    /** About the most memory that one reader holds. */
    long readerBytes(ScanRequest request);

    /** Starts a scan. The caller closes the input after the scan. */
    ChunkSource open(InputFile input, ScanRequest request);
}
