package dev.bitloom.bits;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.bitloom.io.Stored;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SparseBitVecTest {
    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void actsLikeABitSet(int seed) {
        int length = seed * seed * seed * 3;
        BitSet model = BitContract.bits(new SplittableRandom(seed), length);
        SparseBitVec vec = SparseBitVec.copyOf(BitContract.buffer(model, length));
        BitContract.check(model, length, vec);
        check(model.stream().asLongStream().toArray(), vec);
        assertEquals(SparseBitVec.serializedSize(length, vec.countOnes()), Stored.bytes(vec::writeTo).length);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void ranksClusteredAndRepeatedPositionsInAnyUniverse(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long length = Long.MAX_VALUE >>> seed * 62 / 23;
        long[] centres = random.longs(1 + seed % 4, 0, length).toArray();
        long[] positions = LongStream.generate(() -> random.nextInt(50) == 0
                        ? random.nextLong(length)
                        : Math.max(0, centres[random.nextInt(centres.length)] - random.nextInt(500)))
                .limit(6000)
                .sorted()
                .toArray();
        SparseBitVec.Builder builder = SparseBitVec.multisetBuilder(length, positions.length);
        LongStream.of(positions).forEach(builder::add);
        check(positions, builder.build());
    }

    private static void check(long[] positions, SparseBitVec built) {
        List<SparseBitVec> forms = new ArrayList<>(Stored.views(built::writeTo, SparseBitVec::read));
        forms.add(built);
        for (SparseBitVec vec : forms) {
            long[] decoded = new long[positions.length];
            assertEquals(positions.length, vec.decodeRange(0, vec.length(), decoded, 0));
            assertArrayEquals(positions, decoded);
            for (int rank = 0; rank < positions.length; rank++) {
                assertEquals(positions[rank], vec.select(rank));
                long previous = rank == 0 ? -1 : positions[rank - 1];
                if (previous < positions[rank]) {
                    long between = previous + 1 + (positions[rank] - previous - 1) / 2;
                    assertEquals(rank, vec.rank(between));
                    assertEquals(positions[rank], vec.nextSetBit(between));
                    assertEquals(previous, vec.previousSetBit(positions[rank] - 1));
                }
            }
            assertEquals(built, vec);
        }
    }

    @Test
    void builderChecksOrderRangeAndCount() {
        SparseBitVec.Builder builder = SparseBitVec.builder(300, 5).add(12);
        assertEquals(13, builder.nextIndex());
        assertThrows(IllegalArgumentException.class, () -> builder.add(12));
        assertThrows(IllegalArgumentException.class, () -> builder.add(300));
        assertThrows(IllegalStateException.class, builder::build);
        builder.add(24).add(48).add(96).add(192);
        assertThrows(IllegalStateException.class, () -> builder.add(200));
        assertEquals("{12, 24, 48, 96, 192} of 300", builder.build().toString());
        assertThrows(IllegalArgumentException.class, () -> SparseBitVec.builder(2, 3));
        assertEquals(
                118,
                SparseBitVec.multisetBuilder(120, 3)
                        .add(12)
                        .add(24)
                        .add(24)
                        .build()
                        .countZeros());
    }
}
