package dev.bitloom.internal.encoding.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.Extent;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.TextAutomaton;
import dev.bitloom.internal.chunk.TextMatcher;
import dev.bitloom.io.BinaryReader;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The pages that a dictionary has at one moment, ready to be read. Pages of tokens stay as they are, beside the place of
 * each entry, and the others are expanded. Immutable.
 */
final class DictionaryPages {
    private static final int BUCKET_BITS = 8;
    private static final int RECURRING = 32;

    /** The entries of the pages that are expanded, in their order. */
    final Bytes expanded = new Bytes();

    /** Whether the text is many times as long as the tokens that it is made of. */
    final boolean tokensRecur;

    private final Part[] parts;
    // The part that has the first code of each bucket.
    private final int[] buckets;

    /** The codes from {@code from} up to {@code to}: tokens, or else the expanded entries from {@code row} on. */
    private record Part(int from, int to, int row, @Nullable Tokens tokens) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Tokens(Extent extent, TokenText text, TokenTable table, int[] firsts) {}

    /** Reads only the pages that came after an earlier state, if there is one. */
    DictionaryPages(List<StringDictionary.Page> pages, @Nullable DictionaryPages earlier) {
        parts = earlier == null ? new Part[pages.size()] : Arrays.copyOf(earlier.parts, pages.size());
        if (earlier != null) {
            expanded.append(earlier.expanded, 0, earlier.expanded.size);
        }
        TokenTable.Stored table = null;
        for (int i = 0; i < parts.length; i++) {
            StringDictionary.Page page = pages.get(i);
            if (parts[i] == null) {
                BinaryReader in =
                        new BinaryReader(page.extent().fetch(), 0, page.extent().length());
                int from = i == 0 ? 0 : parts[i - 1].to;
                try {
                    parts[i] = new Part(from, from + page.entries(), expanded.size, read(in, page, table));
                } catch (RuntimeException e) {
                    throw page.extent().blame(e);
                }
            }
            Tokens tokens = parts[i].tokens;
            table = tokens == null ? table : tokens.text.table;
        }
        tokensRecur = textBytes() - expanded.used > RECURRING * tableBytes();
        buckets = new int[(size() >> BUCKET_BITS) + 1];
        for (int bucket = 0, part = 0; bucket < buckets.length; buckets[bucket++] = part) {
            while (part < parts.length - 1 && parts[part].to <= bucket << BUCKET_BITS) {
                part++;
            }
        }
    }

    private @Nullable Tokens read(BinaryReader in, StringDictionary.Page page, TokenTable.@Nullable Stored latest) {
        int count = page.entries();
        int tag = in.readCount(TextCoding.DEFLATE);
        if (tag == TextCoding.TOKENS || tag == TextCoding.SAME_TOKENS) {
            TokenTable.Stored table = tag == TextCoding.TOKENS ? new TokenTable.Stored(in, page.extent()) : latest;
            if (table == null) {
                throw in.corrupt("no page has a table of tokens");
            }
            TokenText text = new TokenText(in, count, table);
            return new Tokens(page.extent(), text, table.get(), text.firstTokens());
        }
        if (tag == TextCoding.DEFLATE) {
            DeflatedText.read(in, count, expanded);
        } else {
            Bytes entries = new Bytes();
            entries.reset(count);
            new StripedText(in, count, tag).decode(0, count, entries, new Scratch());
            expanded.append(entries, 0, count);
        }
        return null;
    }

    int pages() {
        return parts.length;
    }

    int size() {
        return parts[parts.length - 1].to;
    }

    boolean isExpanded() {
        return expanded.size == size();
    }

    long textBytes() {
        long bytes = expanded.used;
        for (Part part : parts) {
            bytes += part.tokens == null ? 0 : part.tokens.text.textBytes();
        }
        return bytes;
    }

    /** What this holds on the heap, without the tables of tokens. */
    long ownBytes() {
        return expanded.sizeInBytes() + 4L * (size() - expanded.size);
    }

    long tableBytes() {
        return Arrays.stream(parts)
                .map(Part::tokens)
                .filter(Objects::nonNull)
                .map(tokens -> tokens.text.table)
                .distinct()
                .mapToLong(TokenTable.Stored::expandedBytes)
                .sum();
    }

    private Part partOf(int code) {
        int part = buckets[code >> BUCKET_BITS];
        while (parts[part].to <= code) {
            part++;
        }
        return parts[part];
    }

    /** Where among the expanded entries those from one code to another start, or -1 unless they all lie there. */
    int expandedRow(int first, int last) {
        Part start = partOf(first);
        Part end = partOf(last);
        return start.tokens == null && end.tokens == null && end.row - start.row == end.from - start.from
                ? start.row + first - start.from
                : -1;
    }

    /** Fills a column that has been reset with as many entries, from a code on. */
    void read(int from, Bytes out, Scratch scratch) {
        for (int done = 0, count; done < out.size; done += count) {
            Part part = partOf(from + done);
            int first = from + done - part.from;
            count = Math.min(out.size - done, part.to - from - done);
            if (part.tokens == null) {
                for (int i = 0; i < count; i++) {
                    copy(part.row + first + i, out, done + i);
                }
            } else {
                try {
                    part.tokens.text.decode(first, count, out, done, scratch);
                } catch (RuntimeException e) {
                    throw part.tokens.extent.blame(e);
                }
            }
        }
    }

    private void copy(int entry, Bytes out, int row) {
        int length = expanded.length(entry);
        out.set(row, expanded.data, expanded.starts[entry], Math.min(length, out.reach));
        out.ends[row] = out.starts[row] + length;
    }

    /** Fills a column that has been reset, and has its nulls, with the entries of as many codes. */
    void lookUp(long[] codes, Bytes out) {
        // The places are fetched first, so that their cache misses overlap.
        for (int row = 0; row < out.size; row++) {
            Part part = partOf((int) codes[row]);
            if (part.tokens != null) {
                out.starts[row] = part.tokens.firsts[(int) codes[row] - part.from];
                out.ends[row] = part.tokens.firsts[(int) codes[row] - part.from + 1];
            }
        }
        for (int row = 0; row < out.size; row++) {
            Part part = partOf((int) codes[row]);
            if (out.isNull(row)) {
                out.starts[row] = out.used;
                out.ends[row] = out.used;
            } else if (row > 0 && codes[row] == codes[row - 1] && !out.isNull(row - 1)) {
                out.starts[row] = out.starts[row - 1];
                out.ends[row] = out.ends[row - 1];
            } else if (part.tokens == null) {
                copy(part.row + (int) codes[row] - part.from, out, row);
            } else {
                try {
                    part.tokens.text.expand(part.tokens.table, out.starts[row], out.ends[row], out, row);
                } catch (RuntimeException e) {
                    throw part.tokens.extent.blame(e);
                }
            }
        }
    }
    /** Writes the verdict on the entry of each code. Nulls have valid codes too. */
    void match(TextMatcher matcher, long[] codes, Ints out) {
        TextAutomaton automaton = matcher.automaton;
        TokenTable table = null;
        byte[][] steps = {};
        Part part = parts[0];
        for (int row = 0; row < out.size; row++) {
            int code = (int) codes[row];
            part = code >= part.from && code < part.to ? part : partOf(code);
            Tokens tokens = part.tokens;
            int entry = code - part.from;
            if (tokens == null) {
                out.values[row] = automaton.verdict(automaton.run(
                        automaton.start(),
                        expanded.data,
                        expanded.starts[part.row + entry],
                        expanded.ends[part.row + entry]));
                continue;
            }
            if (tokens.table != table) {
                table = tokens.table;
                steps = matcher.steps(table);
            }
            try {
                out.values[row] =
                        tokens.text.match(matcher, tokens.table, steps, tokens.firsts[entry], tokens.firsts[entry + 1]);
            } catch (RuntimeException e) {
                throw tokens.extent.blame(e);
            }
        }
    }
}
