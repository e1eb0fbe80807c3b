package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.DictionaryIndex;
import dev.bitloom.internal.chunk.Extent;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.TextMatcher;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Distinct strings that chunks of one column share. It only grows, a page at a time, so codes keep their meaning. Its
 * pages are read when first needed, and again if the collector has had to drop what was made of them.
 */
public final class StringDictionary implements Dictionary {
    /** The most entries in one dictionary. A column with more starts another. */
    public static final int MAX_ENTRIES = 1 << 22;

    /** The entries that one chunk added, from 1 to 65,536 of them. */
    public record Page(int entries, Extent extent) {}

    private final List<Page> pages;
    private volatile int size;
    private volatile SoftReference<@Nullable DictionaryPages> ready = new SoftReference<>(null);

    private SoftReference<@Nullable DictionaryIndex> index = new SoftReference<>(null);

    public StringDictionary(List<Page> pages) {
        this.pages = new CopyOnWriteArrayList<>(pages);
        int entries = 0;
        for (Page page : pages) {
            entries += page.entries;
        }
        size = entries;
    }

    public synchronized void add(Page page) {
        pages.add(page);
        size += page.entries;
    }

    @Override
    public int size() {
        return size;
    }

    public List<Page> pages() {
        return List.copyOf(pages);
    }

    /** A dictionary of its own that has the pages that this one had when it was of the given size. */
    public StringDictionary asOf(int entries) {
        List<Page> earlier = new ArrayList<>();
        for (int found = 0; found < entries; found += earlier.getLast().entries) {
            earlier.add(pages.get(earlier.size()));
        }
        return new StringDictionary(earlier);
    }

    /** Reads the pages, if that has not been done. */
    public void prepare() {
        ready();
    }

    private DictionaryPages ready() {
        DictionaryPages known = ready.get();
        return known != null && known.size() >= size ? known : read();
    }

    private synchronized DictionaryPages read() {
        DictionaryPages known = ready.get();
        if (known == null || known.pages() < pages.size()) {
            known = new DictionaryPages(pages(), known);
            pages.getFirst().extent.charge(known, known.ownBytes());
            ready = new SoftReference<>(known);
        }
        return known;
    }

    @Override
    public synchronized DictionaryIndex index() {
        DictionaryIndex known = index.get();
        if (known == null || known.size() < size) {
            known = new DictionaryIndex(this, size);
            pages.getFirst().extent.charge(known, known.sizeInBytes());
            index = new SoftReference<>(known);
        }
        return known;
    }

    /** What it now holds on the heap beside its stored pages. */
    public long expandedBytes() {
        DictionaryPages known = ready.get();
        return known == null ? 0 : known.ownBytes() + known.tableBytes();
    }

    @Override
    public boolean isExpanded() {
        return ready().isExpanded();
    }

    /** Unless the dictionary {@linkplain #isExpanded is expanded}, each call expands it anew. */
    @Override
    public Bytes entries() {
        DictionaryPages known = ready();
        if (known.isExpanded()) {
            return known.expanded;
        }
        Bytes all = new Bytes();
        all.reset(known.size());
        all.reserveBytes(known.textBytes());
        known.read(0, all, new Scratch());
        return all;
    }

    @Override
    public void read(int from, int count, Bytes out, Scratch scratch) {
        DictionaryPages known = ready();
        int row = count == 0 ? 0 : known.expandedRow(from, from + count - 1);
        if (row >= 0) {
            out.borrow(known.expanded, row, count);
        } else {
            out.reset(count);
            known.read(from, out, scratch);
        }
    }

    @Override
    public void lookUp(long[] codes, Bytes out) {
        DictionaryPages known = ready();
        if (known.isExpanded()) {
            out.lookUp(known.expanded, codes);
        } else {
            known.lookUp(codes, out);
        }
    }

    /** How many bytes reading an entry copies on average. */
    public int meanCopiedBytes() {
        DictionaryPages known = ready();
        return known.isExpanded() ? 0 : (int) (known.textBytes() / known.size());
    }

    @Override
    public boolean match(TextMatcher matcher, long[] codes, Ints out) {
        DictionaryPages known = ready();
        // Consecutive entries that are expanded already are searched faster than an automaton can step through them.
        int last = (int) codes[out.size - 1];
        boolean consecutive = last - codes[0] == out.size - 1;
        if (known.isExpanded() || (consecutive && known.expandedRow((int) codes[0], last) >= 0)) {
            return false;
        }
        // So are those that must be expanded first, if their tokens recur too seldom to repay learning a step for each.
        if (consecutive && matcher.automaton.searches() && !known.tokensRecur) {
            return false;
        }
        known.match(matcher, codes, out);
        return true;
    }
}
