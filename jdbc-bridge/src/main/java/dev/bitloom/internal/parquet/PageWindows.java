package dev.bitloom.internal.parquet;

import dev.hardwood.internal.reader.Page;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Hands out a long page in windows, decoding it again for each. Hardwood decodes whole pages, and one for each of
 * thousands of columns may not fit the heap; this trades time for that memory.
 */
final class PageWindows {
    /** Decodes the page anew. */
    interface Source {
        Page decode() throws IOException;
    }

    private final int most;
    private @Nullable Source source;
    private int from;

    PageWindows(int columns) {
        // A quarter of the heap for all columns, at 8 bytes for a value and 4 for its level.
        most = Math.clamp(Runtime.getRuntime().maxMemory() / 4 / 12 / columns, 1024, Integer.MAX_VALUE);
    }

    /** The first window of a page. */
    Page start(Source page) throws IOException {
        source = page;
        from = 0;
        return next();
    }

    boolean hasNext() {
        return source != null;
    }

    Page next() throws IOException {
        Page page = Objects.requireNonNull(source).decode();
        int start = from;
        from += Math.min(most, page.size() - start);
        if (from == page.size()) {
            source = null;
        }
        return from - start == page.size() ? page : slice(page, start, from);
    }

    private static Page slice(Page page, int from, int to) {
        int[] defined = slice(page.definitionLevels(), from, to);
        int[] repeated = slice(page.repetitionLevels(), from, to);
        int max = page.maxDefinitionLevel();
        int size = to - from;
        return switch (page) {
            case Page.IntPage all ->
                new Page.IntPage(Arrays.copyOfRange(all.values(), from, to), defined, repeated, max, size);
            case Page.LongPage all ->
                new Page.LongPage(Arrays.copyOfRange(all.values(), from, to), defined, repeated, max, size);
            case Page.FloatPage all ->
                new Page.FloatPage(Arrays.copyOfRange(all.values(), from, to), defined, repeated, max, size);
            case Page.DoublePage all ->
                new Page.DoublePage(Arrays.copyOfRange(all.values(), from, to), defined, repeated, max, size);
            case Page.BooleanPage all ->
                new Page.BooleanPage(Arrays.copyOfRange(all.values(), from, to), defined, repeated, max, size);
            case Page.ByteArrayPage all ->
                new Page.ByteArrayPage(Arrays.copyOfRange(all.values(), from, to), defined, repeated, max, size);
        };
    }

    private static int @Nullable [] slice(int @Nullable [] levels, int from, int to) {
        return levels == null ? null : Arrays.copyOfRange(levels, from, to);
    }
}
