package dev.bitloom.bits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.io.Stored;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkedBitSetTest {
    @ParameterizedTest(name = "length and seed {0}")
    @ValueSource(ints = {1, 65, 4096, 4097, 20_000})
    void setsThatShareChunksActLikeIndependentBitSets(int length) {
        SplittableRandom random = new SplittableRandom(length);
        BitSet[] models = {new BitSet(), new BitSet(), new BitSet()};
        ChunkedBitSet[] sets =
                Stream.generate(() -> new ChunkedBitSet(length)).limit(3).toArray(ChunkedBitSet[]::new);
        for (int step = 0; step < 600; step++) {
            int a = random.nextInt(3);
            int b = random.nextInt(3);
            int from = random.nextInt(length);
            int to = random.nextInt(from, length + 1);
            boolean value = random.nextBoolean();
            BitSet model = models[a];
            BitSet before = (BitSet) model.clone();
            BitVec other = value ? sets[b] : BitContract.buffer(models[b], length);
            switch (random.nextInt(9)) {
                case 0 -> {
                    model.set(from, value);
                    assertEquals(!model.equals(before), sets[a].set(from, value));
                }
                case 1 -> {
                    model.or(models[b]);
                    assertEquals(!model.equals(before), sets[a].union(other));
                }
                case 2 -> {
                    model.and(models[b]);
                    assertEquals(!model.equals(before), sets[a].intersect(other));
                }
                case 3 -> {
                    model.andNot(models[b]);
                    assertEquals(!model.equals(before), sets[a].subtract(other));
                }
                case 4 -> {
                    model.set(from, to, value);
                    sets[a].fill(from, to, value);
                }
                case 5 -> {
                    models[b] = before;
                    sets[b] = sets[a].copy();
                }
                case 6 ->
                    sets[a] =
                            Stored.views(sets[a]::writeTo, ChunkedBitSet::read).get(value ? 1 : 0);
                default -> {
                    BitSet piece = BitContract.bits(random, to - from);
                    model.clear(from, to);
                    piece.stream().forEach(i -> model.set(from + i));
                    sets[a].copyFrom(from, BitContract.buffer(piece, to - from));
                }
            }
            for (int i = 0; i < 3; i++) {
                BitBufferMut bits = BitBufferMut.filled(length, value);
                sets[i].copyTo(0, bits);
                assertEquals(BitContract.buffer(models[i], length), bits, "step " + step);
                assertEquals(models[i].equals(models[a]), sets[i].equals(sets[a]));
                assertEquals(ChunkedBitSet.copyOf(bits).hashCode(), sets[i].hashCode());
            }
            BitContract.check(models[a], length, sets[a]);
        }
    }

    @Test
    void uniformChunksHoldNoBits() {
        long length = (1L << 32) + 5;
        ChunkedBitSet set = ChunkedBitSet.filled(length, true);
        long uniform = set.sizeInBytes();
        assertTrue(uniform < length / 1000);
        set.clear(1L << 31);
        assertEquals(uniform + ChunkedBitSet.CHUNK_BITS / 8, set.sizeInBytes());
        assertEquals(length - 1, set.countOnes());
        assertEquals((1L << 31) + 1, set.nextSetBit(1L << 31));
        set.set(1L << 31);
        assertEquals(uniform, set.sizeInBytes());
        assertThrows(IllegalArgumentException.class, () -> set.union(new ChunkedBitSet(1)));
    }
}
