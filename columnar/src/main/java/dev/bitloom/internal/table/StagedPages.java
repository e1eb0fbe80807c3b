package dev.bitloom.internal.table;

import dev.bitloom.internal.encoding.EncodedChunk;
import dev.bitloom.internal.encoding.text.StringDictionary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The dictionary pages of one append. They are freed with it, unless they have been handed to the table. */
final class StagedPages implements AutoCloseable {
    // Less waits on the heap, since an arena for each small commit would make a table slow to close.
    private static final int OWN_MEMORY_FROM = 1 << 16;

    private final TableMemory account;
    private final List<EncodedChunk.Page> waiting = new ArrayList<>();
    private final List<StringDictionary.Page> placed = new ArrayList<>();
    private long bytes;
    private @Nullable NativeMemory memory;

    StagedPages(TableMemory account) {
        this.account = account;
    }

    /** Takes a page, which can be asked for after {@link #handTo} or {@link #place}. */
    Supplier<StringDictionary.Page> add(EncodedChunk.Page page) {
        int index = placed.size() + waiting.size();
        waiting.add(page);
        bytes += page.bytes().length;
        if (bytes >= OWN_MEMORY_FROM) {
            place();
        }
        return () -> placed.get(index);
    }

    /** Makes all pages readable until this is closed. */
    void place() {
        if (memory == null) {
            memory = new NativeMemory(account);
        }
        copyWaiting(memory);
    }

    /** Makes all pages readable for as long as the given memory lasts. */
    void handTo(NativeMemory owner) {
        if (memory == null) {
            copyWaiting(owner);
        } else {
            owner.adopt(memory);
        }
    }

    private void copyWaiting(NativeMemory target) {
        waiting.forEach(page -> placed.add(new StringDictionary.Page(page.entries(), target.copy(page.bytes()))));
        waiting.clear();
    }

    @Override
    public void close() {
        if (memory != null) {
            memory.release();
        }
    }
}
