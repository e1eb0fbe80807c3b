package dev.bitloom.internal.rowgroup;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.internal.chunk.IntEncoding;
import dev.bitloom.internal.chunk.Scratch;

/** Codes into a file's dictionary. Filters test the entries once, and then the codes. */
abstract class CodedChunk {
    final FileDictionary dictionary;
    final IntChunk codes;

    private CodedChunk(FileDictionary dictionary, IntChunk codes) {
        this.dictionary = dictionary;
        this.codes = codes;
    }

    public final int rows() {
        return codes.rows();
    }

    public final int nullCount() {
        return codes.nullCount();
    }

    public final void validity(long[] words) {
        codes.validity(words);
    }

    static final class OfInts extends CodedChunk implements IntChunk, IntEncoding {
        private final Ints entries;

        OfInts(FileDictionary dictionary, IntChunk codes) {
            super(dictionary, codes);
            entries = (Ints) dictionary.values();
        }

        @Override
        public boolean wide() {
            return false;
        }

        @Override
        public long min() {
            return entries.min;
        }

        @Override
        public long max() {
            return entries.max;
        }

        @Override
        public IntEncoding values() {
            return this;
        }

        @Override
        public void decode(int from, int count, Values out, Scratch scratch) {
            codes.decode(from, count, out, scratch);
            lookUp((Ints) out);
        }

        @Override
        public void gather(int[] rows, int count, Values out, Scratch scratch) {
            codes.gather(rows, count, out, scratch);
            lookUp((Ints) out);
        }

        @Override
        public void decode(int from, int count, long[] out, Scratch scratch) {
            codes.values().decode(from, count, out, scratch);
            lookUp(out, count);
        }

        @Override
        public void gather(int[] rows, int count, long[] out, Scratch scratch) {
            codes.values().gather(rows, count, out, scratch);
            lookUp(out, count);
        }

        private void lookUp(Ints column) {
            lookUp(column.values, column.size);
            column.bound(min(), max());
        }

        private void lookUp(long[] slots, int count) {
            Ints.translate(slots, count, entries.values);
        }

        @Override
        public boolean filter(long low, long high, long[] selection, Scratch scratch) {
            return dictionary.filter(codes, low, high, selection, scratch);
        }

        @Override
        public boolean filterMembers(long base, long[] members, long[] selection, Scratch scratch) {
            return dictionary.filterMembers(codes, base, members, selection, scratch);
        }
    }

    static final class OfBytes extends CodedChunk implements BytesChunk {
        private final Ints found = new Ints();

        OfBytes(FileDictionary dictionary, IntChunk codes) {
            super(dictionary, codes);
        }

        @Override
        public void decode(int from, int count, Values out, Scratch scratch) {
            codes.decode(from, count, found, scratch);
            dictionary.lookUp(found, (Bytes) out);
        }

        @Override
        public void gather(int[] rows, int count, Values out, Scratch scratch) {
            codes.gather(rows, count, found, scratch);
            dictionary.lookUp(found, (Bytes) out);
        }

        @Override
        public Dictionary dictionary() {
            return dictionary;
        }

        @Override
        public IntChunk codes() {
            return codes;
        }

        @Override
        public boolean filterLength(int length, long[] selection, Scratch scratch) {
            throw new IllegalStateException("The chunk has a dictionary");
        }
    }
}
