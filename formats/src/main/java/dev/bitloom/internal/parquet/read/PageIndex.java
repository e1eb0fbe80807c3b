package dev.bitloom.internal.parquet.read;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.hardwood.internal.thrift.ColumnIndexReader;
import dev.bitloom.internal.hardwood.internal.thrift.OffsetIndexReader;
import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import dev.bitloom.internal.hardwood.metadata.ColumnIndex;
import dev.bitloom.internal.hardwood.metadata.PageLocation;
import dev.bitloom.internal.parquet.meta.ColumnChunk;
import dev.bitloom.internal.parquet.meta.ParquetField;
import dev.bitloom.internal.parquet.page.FileWindow;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the pages of a flat column chunk are, and if the file says so, what they hold. */
final class PageIndex {
    private final ParquetField field;
    private final List<PageLocation> pages;
    // The rows before each page, and last all rows.
    private final long[] firstRows;
    private List<ChunkStatistics> bounds = List.of();

    private PageIndex(ParquetField field, List<PageLocation> pages, long[] firstRows) {
        this.field = field;
        this.pages = pages;
        this.firstRows = firstRows;
    }

    /**
     * Null if the chunk has no index, or one that makes no sense. Its pages can then still be found by walking their
     * headers.
     */
    static @Nullable PageIndex read(ParquetField field, ColumnChunk chunk, long rows, FileWindow window) {
        if (chunk.offsetIndexOffset <= 0 || chunk.pages == 1 || field.values() == null) {
            return null;
        }
        List<PageLocation> pages;
        try {
            pages = OffsetIndexReader.read(
                            new ThriftCompactReader(window.from(chunk.offsetIndexOffset, chunk.offsetIndexLength)))
                    .pageLocations();
        } catch (BitloomException failedRead) {
            throw failedRead;
        } catch (IOException | RuntimeException senseless) {
            return null;
        }
        long[] firstRows = new long[pages.size() + 1];
        Arrays.setAll(firstRows, page -> page < pages.size() ? pages.get(page).firstRowIndex() : rows);
        boolean ascending = firstRows[0] == 0;
        long earliest = chunk.start();
        for (int page = 0; page < pages.size(); page++) {
            ascending &=
                    firstRows[page] < firstRows[page + 1] && pages.get(page).offset() >= earliest;
            earliest = pages.get(page).offset() + 1;
        }
        return ascending ? new PageIndex(field, pages, firstRows) : null;
    }

    /** Reads the bounds of the pages, and returns whether there are any that agree with each other and the footer. */
    boolean readBounds(ColumnChunk chunk, FileWindow window) {
        if (chunk.columnIndexOffset <= 0) {
            return false;
        }
        try {
            ColumnIndex read = ColumnIndexReader.read(
                    new ThriftCompactReader(window.from(chunk.columnIndexOffset, chunk.columnIndexLength)));
            boolean complete = read.nullPages().length == pages.size()
                    && read.minValues().size() == pages.size()
                    && read.maxValues().size() == pages.size()
                    && (read.nullCounts() == null || read.nullCounts().length == pages.size());
            bounds = complete && countsAgree(read, chunk) ? decode(read, chunk) : List.of();
        } catch (BitloomException failedRead) {
            throw failedRead;
        } catch (IOException | RuntimeException senseless) {
            bounds = List.of();
        }
        return !bounds.isEmpty();
    }

    private boolean countsAgree(ColumnIndex read, ColumnChunk chunk) {
        long total = 0;
        boolean counted = chunk.nulls >= 0;
        for (int page = 0; page < pages.size(); page++) {
            long nulls = nulls(read, page);
            if (nulls > rows(page) || (nulls >= 0 && read.nullPages()[page] != (nulls == rows(page)))) {
                return false;
            }
            counted &= nulls >= 0;
            total += nulls;
        }
        return !counted || total == chunk.nulls;
    }

    private static long nulls(ColumnIndex read, int page) {
        return read.nullCounts() == null ? ChunkStatistics.UNKNOWN : read.nullCounts()[page];
    }

    private long rows(int page) {
        return firstRows[page + 1] - firstRows[page];
    }

    /** The statistics of all pages, or of none if their bounds are not in the order that the file states. */
    private List<ChunkStatistics> decode(ColumnIndex read, ColumnChunk chunk) {
        Values whole = StoredBounds.of(field, chunk);
        int direction = switch (read.boundaryOrder()) {
            case ASCENDING -> 1;
            case DESCENDING -> -1;
            default -> 0;
        };
        List<ChunkStatistics> all = new ArrayList<>();
        Values before = null;
        for (int page = 0; page < pages.size(); page++) {
            Values ends = null;
            // Some writers flag any page without bounds as all null. So only the null count, and never that flag, shows
            // that a page is all null.
            if (!read.nullPages()[page] && field.trust().hasBounds(false)) {
                ends = StoredBounds.decode(
                        field, read.minValues().get(page), read.maxValues().get(page));
                if (ends == null || !follows(before, ends, direction) || !isWithin(ends, whole)) {
                    return List.of();
                }
                before = ends;
            }
            all.add(StoredBounds.statistics(field, rows(page), nulls(read, page), ends, false));
        }
        return all;
    }

    private static boolean follows(@Nullable Values before, Values ends, int direction) {
        return before == null
                || (direction * Integer.signum(ends.compare(0, before, 0)) >= 0
                        && direction * Integer.signum(ends.compare(1, before, 1)) >= 0);
    }

    // The bounds of strings may have been cut shorter for a page than for its chunk, which widens them.
    private static boolean isWithin(Values ends, @Nullable Values whole) {
        int upper = ends instanceof Bytes ? 0 : 1;
        return whole == null || (ends.compare(1 - upper, whole, 0) >= 0 && ends.compare(upper, whole, 1) <= 0);
    }

    int pageOf(long row) {
        int found = Arrays.binarySearch(firstRows, row);
        return found >= 0 ? found : -found - 2;
    }

    long firstRow(int page) {
        return firstRows[page];
    }

    PageLocation location(int page) {
        return pages.get(page);
    }

    /** How many pages start within a range of rows. */
    int pagesIn(long from, long to) {
        return pageOf(to - 1) - (from == 0 ? -1 : pageOf(from - 1));
    }

    ChunkStatistics statistics(int page) {
        return bounds.get(page);
    }
}
