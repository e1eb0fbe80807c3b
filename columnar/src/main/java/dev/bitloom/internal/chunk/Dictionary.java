package dev.bitloom.internal.chunk;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;

/** Values, as a rule distinct and in no particular order, that one or more chunks refer to by position. */
public interface Dictionary {
    /** The entries, none of them null, on the heap. They cover every code of every chunk and must not be changed. */
    Bytes entries();

    /** False for one that stays compressed, of which it costs less to read just the entries that are needed. */
    default boolean isExpanded() {
        return true;
    }

    default int size() {
        return values().size;
    }

    /** Replaces the content of a column with some consecutive entries. */
    default void read(int from, int count, Bytes out, Scratch scratch) {
        out.borrow(entries(), from, count);
    }

    /** Fills a column that has been reset, and has its nulls, with the entries of as many codes. */
    default void lookUp(long[] codes, Bytes out) {
        out.lookUp(entries(), codes);
    }

    /** Replaces the content of a column with the entries that some codes stand for. */
    default void lookUp(Ints codes, Bytes out) {
        out.reset(codes.size);
        out.addNullsOf(codes);
        lookUp(codes.values, out);
    }

    /** As {@link BytesChunk#match}, for the entries of as many codes as {@code out} has rows. */
    default boolean match(TextMatcher matcher, long[] codes, Ints out) {
        return false;
    }

    /** An index of all entries so far. */
    default DictionaryIndex index() {
        return new DictionaryIndex(this, size());
    }

    /** The entries, which in a file's dictionary may be of any type. */
    default Values values() {
        return entries();
    }

    /** False for one that serves a single reader for a while, so that nothing should hold on to it. */
    default boolean isLasting() {
        return true;
    }
}
