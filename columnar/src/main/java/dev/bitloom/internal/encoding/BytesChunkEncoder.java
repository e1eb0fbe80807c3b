package dev.bitloom.internal.encoding;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.DistinctRanges;
import dev.bitloom.internal.batch.IntBounds;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.Snapshot;
import dev.bitloom.internal.encoding.ints.IntEncoder;
import dev.bitloom.internal.encoding.text.DictionaryBuilder;
import dev.bitloom.internal.encoding.text.PageEncoder;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.internal.encoding.text.TextEncoder;
import dev.bitloom.io.BinaryWriter;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the chunks of one column of strings. Each tries the column's dictionary first; one that would add too much
 * stores its own text and leaves the dictionary to the chunks after it.
 */
final class BytesChunkEncoder {
    private static final long MAX_DICTIONARY_BYTES = 1 << 29;
    // Two slots of the hash table and a range, in arrays that grow by doubling.
    private static final int ENTRY_OVERHEAD = 32;
    private static final double REPEATING = 0.6;
    // A code takes two or three bytes, and text shrinks to about a quarter, so repeats must save this much for each
    // row.
    private static final int SAVED_BYTES = 8;
    private static final int ENTRIES_PER_ROW = 16;

    private final TextEncoder text = new TextEncoder();
    private final DistinctRanges ranges = new DistinctRanges();
    private long maxBytes;
    private PageEncoder pages = new PageEncoder();
    // What repeats have saved in the current dictionary, beyond what its codes cost.
    private long credit;
    private DictionaryBuilder dictionary = new DictionaryBuilder();
    // The stored dictionary, until a chunk is large enough to repay hashing its entries, and its size at the start.
    private @Nullable StringDictionary unread;
    private int unreadSize;
    private int number;
    private int trustedChunks;
    private boolean wary;

    BytesChunkEncoder(List<StringDictionary> stored) {
        if (!stored.isEmpty()) {
            number = stored.size() - 1;
            unread = stored.getLast();
            unreadSize = unread.size();
        }
    }

    /** What the dictionary takes on the heap. */
    long heapBytes() {
        return dictionary.entries.used + (long) ENTRY_OVERHEAD * dictionary.entries.size;
    }

    /** Trusts the dictionary with the coming chunks if their strings repeat, taken together. */
    void preview(List<Values> chunks) {
        Set<Long> distinct = new HashSet<>();
        long sampled = 0;
        for (Values chunk : chunks) {
            Bytes strings = (Bytes) chunk;
            // Strings that share their bytes repeat, and need no trust.
            boolean shared = strings.dataBytes() <= strings.textBytes(0, strings.size) / 2;
            for (int row = shared ? strings.size : nextSampled(strings, 0);
                    row < strings.size;
                    row = nextSampled(strings, row + 1)) {
                distinct.add(strings.fingerprint(row));
                sampled++;
            }
        }
        trustedChunks = distinct.size() <= REPEATING * sampled ? chunks.size() : 0;
    }

    // Sampling by hash keeps every copy of a string or none.
    private static int nextSampled(Bytes strings, int from) {
        int row = from;
        while (row < strings.size
                && (strings.fingerprint(row) * 0x9E3779B97F4A7C15L >>> 58 != 0 || strings.isNull(row))) {
            row++;
        }
        return row;
    }

    EncodedChunk encode(Bytes strings, long heapBytes, IntEncoder encoder, BinaryWriter out) {
        maxBytes = Math.min(MAX_DICTIONARY_BYTES, heapBytes);
        long[] codes = encoder.scratch.takeLongs(strings.size);
        long bytes = textBytes(strings);
        Bytes distinct = ranges.number(strings, bytes, codes) ? ranges.entries : strings;
        long[] found = distinct == strings ? codes : new long[distinct.size + 1];
        int firstNew =
                readsStored(strings.size) ? code(distinct, strings.size - strings.nullCount(), bytes, found) : -1;
        ChunkHeader header;
        EncodedChunk.Page page = null;
        if (firstNew < 0) {
            header = ColumnEncoder.describe(strings);
            header = header.withEnds(TextBounds.of(strings, header.min(), header.max()));
            text.write(strings, encoder, out);
        } else {
            if (distinct != strings) {
                Ints.translate(codes, strings.size, found);
            }
            Validity.fillNulls(strings, codes);
            IntBounds bounds = IntBounds.of(distinct == strings ? codes : found, distinct.size);
            long min = bounds.min();
            long max = bounds.max();
            encoder.encode(codes, strings.size, min, max)
                    .writeTo(out.writeVarLong(min).writeVarLong(max));
            ChunkHeader prefixes = ColumnEncoder.describe(
                    distinct == strings ? usedEntries(strings, codes, (int) min, (int) max) : distinct);
            header = new ChunkHeader(strings.size, strings.nullCount(), prefixes.min(), prefixes.max(), false, number);
            int added = dictionary.entries.size - firstNew;
            if (added > 0) {
                page = new EncodedChunk.Page(added, pages.write(dictionary.entries, firstNew, encoder));
            }
        }
        encoder.scratch.releaseLongs();
        ranges.entries.clear();
        return new EncodedChunk(header, out.toByteArray(), page);
    }

    /** A small append stores its own text, and joins the dictionary when later ones have been merged with it. */
    private boolean readsStored(int rows) {
        if (unread != null && (rows >= Snapshot.MAX_ROWS / 4 || unreadSize <= ENTRIES_PER_ROW * (rows + 16L))) {
            Bytes entries = new Bytes();
            unread.read(0, unreadSize, entries, new Scratch());
            dictionary.addAll(entries);
            unread = null;
        }
        return unread == null;
    }

    /** The entries that some strings use, if those are few, and otherwise the strings. */
    private Bytes usedEntries(Bytes strings, long[] codes, int minCode, int maxCode) {
        if (maxCode - minCode >= strings.size / 16 || strings.nullCount() == strings.size) {
            return strings;
        }
        boolean[] used = new boolean[maxCode - minCode + 1];
        mark(codes, strings.size, minCode, used);
        Bytes entries = new Bytes();
        for (int code = minCode; code <= maxCode; code++) {
            if (used[code - minCode]) {
                entries.append(dictionary.entries, code, 1);
            }
        }
        return entries;
    }

    private static void mark(long[] codes, int count, int minCode, boolean[] used) {
        for (int row = 0; row < count; row++) {
            used[(int) codes[row] - minCode] = true;
        }
    }

    /**
     * Codes the strings of a chunk that has so many values and bytes. Returns how many entries the dictionary had before,
     * or -1 if the chunk does not use it.
     */
    private int code(Bytes strings, int values, long bytes, long[] codes) {
        int size = dictionary.entries.size;
        if (values == 0) {
            Arrays.fill(codes, 0, strings.size, 0);
            return size > 0 ? size : -1;
        }
        int allowed = trustedChunks-- > 0 ? values : Math.max(values / 2, Math.min(size, 1024));
        long spare = bytes - (long) SAVED_BYTES * values;
        long used = dictionary.entries.used;
        if (tryCode(dictionary, strings, codes, allowed, spare + credit)) {
            credit = Math.max(0, credit + spare - (dictionary.entries.used - used));
            return size;
        }
        // A dictionary that is over half full may have refused for want of room.
        if (2 * room(dictionary) < maxBytes || size > StringDictionary.MAX_ENTRIES / 2) {
            DictionaryBuilder fresh = new DictionaryBuilder();
            if (tryCode(fresh, strings, codes, values / 2, spare)) {
                dictionary = fresh;
                pages = new PageEncoder();
                credit = 0;
                number++;
                return 0;
            }
        }
        return -1;
    }

    private long room(DictionaryBuilder builder) {
        return maxBytes - builder.entries.used - (long) ENTRY_OVERHEAD * builder.entries.size;
    }

    private static long textBytes(Bytes strings) {
        long bytes = strings.textBytes(0, strings.size);
        for (int word = 0; strings.hasNulls && word < Bitmaps.words(strings.size); word++) {
            for (long nulls = ~strings.validity[word]; nulls != 0; nulls &= nulls - 1) {
                int row = Long.SIZE * word + Long.numberOfTrailingZeros(nulls);
                bytes -= row < strings.size ? strings.length(row) : 0;
            }
        }
        return bytes;
    }

    /** Succeeds if there is room, and either few enough entries or few enough bytes are new. */
    private boolean tryCode(DictionaryBuilder builder, Bytes strings, long[] codes, int fewEntries, long fewBytes) {
        long room = room(builder);
        long entries = Math.min(StringDictionary.MAX_ENTRIES - builder.entries.size, room / ENTRY_OVERHEAD);
        int before = builder.entries.size;
        int used = builder.entries.used;
        wary = !builder.code(
                strings,
                codes,
                (more) -> {
                    int added = builder.entries.size + 1 - before;
                    long bytes = (long) builder.entries.used + more - used;
                    return added <= entries && bytes <= room && (added <= fewEntries || bytes <= fewBytes);
                },
                wary && strings != ranges.entries);
        return !wary;
    }
}
