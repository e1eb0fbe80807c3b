package dev.bitloom.vec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.bits.BitSpan;
import dev.bitloom.io.Stored;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FixedVecTest {
    static IntStream widths() {
        return IntStream.rangeClosed(0, 64);
    }

    @ParameterizedTest(name = "width and seed {0}")
    @MethodSource("widths")
    void holdsEveryLengthAroundWordAndBlockEdges(int width) {
        SplittableRandom random = new SplittableRandom(width);
        for (int size : new int[] {0, 1, 7, 63, 64, 65, 1023, 1025}) {
            boolean signed = random.nextBoolean();
            long[] values = VecContract.values(random, size, width, signed);
            FixedVec vec = signed ? FixedVec.signed(width) : FixedVec.unsigned(width);
            vec.addAll(values, 0, size / 3);
            vec.addAll(values, size / 3, size - size / 3);
            VecContract.checkStored(values, vec, vec::writeTo, FixedVec::read);
            assertEquals((size * width + 7) / 8, vec.sizeInBytes());
            assertEquals(FixedVec.serializedSize(size, width), Stored.bytes(vec::writeTo).length);
            for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
                assertEquals(
                        vec,
                        FixedVec.fromBytes(vec.toBytes(order), order, width, size)
                                .reinterpret(signed));
            }
            if (width < 32) {
                int[] ints = new int[size];
                vec.decode(0, ints, 0, size);
                assertArrayEquals(values, IntStream.of(ints).asLongStream().toArray());
            }
        }
    }

    @ParameterizedTest(name = "width and seed {0}")
    @MethodSource("widths")
    void changesLikeAList(int width) {
        SplittableRandom random = new SplittableRandom(width);
        boolean signed = random.nextBoolean();
        FixedVec vec = signed ? FixedVec.signed(width) : FixedVec.unsigned(width);
        List<Long> model = new ArrayList<>();
        for (int step = 0; step < 500; step++) {
            long value = VecContract.value(random, width, signed);
            int size = model.size();
            int i = random.nextInt(Math.max(1, size));
            int j = random.nextInt(i, Math.max(1, size));
            switch (size == 0 ? 0 : random.nextInt(13)) {
                case 0, 1 -> {
                    vec.add(value);
                    model.add(value);
                }
                case 2, 3 -> {
                    vec.insert(i, value);
                    model.add(i, value);
                }
                case 4 -> assertEquals(model.remove(i), vec.remove(i));
                case 5 -> assertEquals(model.removeLast(), vec.removeLast());
                case 6 -> assertEquals(model.set(i, value), vec.replace(i, value));
                case 7 -> {
                    vec.swap(i, j);
                    Collections.swap(model, i, j);
                }
                case 8 -> {
                    vec.slice(i, j).fill(value);
                    Collections.fill(model.subList(i, j), value);
                }
                case 9 -> {
                    int distance = random.nextInt(-200, 200);
                    vec.slice(i, j).rotate(distance);
                    Collections.rotate(model.subList(i, j), distance);
                }
                case 10 -> {
                    int to = random.nextInt(size - (j - i) + 1);
                    vec.copyFrom(to, vec.slice(i, j));
                    Collections.copy(model.subList(to, size), List.copyOf(model.subList(i, j)));
                }
                case 11 -> {
                    vec.slice(i, j).replaceAll(old -> old ^ value);
                    model.subList(i, j).replaceAll(old -> old ^ value);
                }
                default -> {
                    int newSize = random.nextInt(150);
                    vec.resize(newSize, value);
                    model.addAll(Collections.nCopies(150, value));
                    model.subList(newSize, model.size()).clear();
                }
            }
            assertArrayEquals(VecContract.array(model), vec.toArray(), "step " + step);
        }
    }

    @ParameterizedTest(name = "width and seed {0}")
    @MethodSource("widths")
    void writesThroughToASegmentInTheDocumentedLayout(int width) {
        long[] values = VecContract.values(new SplittableRandom(width), 37, width, false);
        byte[] bytes = new byte[1 + (37 * width + 7) / 8];
        FixedVec view = FixedVec.wrap(MemorySegment.ofArray(bytes), 1, width, 37);
        view.setAll(i -> values[(int) i]);
        BitSet expected = new BitSet();
        for (int bit = 0; bit < 37 * width; bit++) {
            expected.set(8 + bit, (values[bit / width] >>> bit % width & 1) != 0);
        }
        assertEquals(expected, BitSet.valueOf(bytes));
        assertThrows(UnsupportedOperationException.class, () -> view.add(0));
    }

    @Test
    void decodesTheSameIntsOnceALongScanHasTurnedToSimd() {
        long[] values = VecContract.values(new SplittableRandom(1), 1 << 16, 13, true);
        FixedVec vec = FixedVec.of(values);
        int[] out = new int[values.length];
        for (int scan = 0; scan < 2100; scan++) {
            vec.decode(0, out, 0, out.length);
        }
        for (int from = 0; from < 20; from++) {
            Arrays.fill(out, 0);
            vec.decode(from, out, from, out.length - from);
            assertArrayEquals(
                    Arrays.copyOfRange(values, from, out.length),
                    IntStream.of(out).skip(from).asLongStream().toArray());
        }
    }

    @Test
    void choosesTheLeastWidth() {
        assertEquals(3, FixedVec.of(LongStream.range(0, 8).toArray()).width());
        assertEquals(7, FixedVec.of(LongStream.range(0, 100).toArray()).width());
        assertEquals(5, FixedVec.of(10, 20, 30).width());
        assertEquals(2, FixedVec.of(-2, -1, 0, 1).width());
        assertEquals(16, FixedVec.of(-100, 0, 100, 200).withPowerOfTwoWidth().width());
        assertEquals(FixedVec.of(0, 3), FixedVec.pack(new long[] {9, -5, -2}, 1, 2, -5));
    }

    @Test
    void putsTheFirstBitHighestInBigEndianOrder() {
        assertArrayEquals(
                new byte[] {(byte) 0xAB, (byte) 0xC1, 0x23},
                FixedVec.of(0xABC, 0x123).toBytes(ByteOrder.BIG_ENDIAN));
    }

    @Test
    void searchesAndSplits() {
        FixedVec vec = FixedVec.of(10, 20, 30, 40, 50);
        assertEquals(2, vec.binarySearch(30));
        assertEquals(-4, vec.binarySearch(35));
        assertEquals(3, vec.partitionPoint(value -> value < 40));
        assertEquals("[[10, 20], [30, 40], [50]]", vec.chunks(2).toList().toString());
        assertEquals(
                "[[10, 20, 30], [20, 30, 40], [30, 40, 50]]",
                vec.windows(3).toList().toString());
        assertEquals(2, vec.spliterator().trySplit().estimateSize());
        assertEquals(20, vec.swapRemove(1));
        assertEquals(FixedVec.of(10, 50, 30, 40), vec);
    }

    @Test
    void rejectsValueWiderThanBitWidthAndStaysUnchanged() {
        FixedVec vec = FixedVec.of(1, 7);
        assertThrows(IllegalArgumentException.class, () -> vec.add(8));
        assertThrows(IllegalArgumentException.class, () -> vec.set(0, -1));
        assertThrows(IllegalArgumentException.class, () -> vec.addAll(new long[] {7, 8}, 0, 2));
        assertThrows(IllegalArgumentException.class, () -> vec.withWidth(2));
        assertThrows(IllegalArgumentException.class, () -> FixedVec.signed(3).add(4));
        vec.add(0);
        assertEquals(FixedVec.of(1, 7, 0), vec);
    }

    @Test
    void failsOnceItsSegmentIsClosed() {
        FixedVec view;
        try (Arena arena = Arena.ofConfined()) {
            view = FixedVec.wrap(arena.allocate(64), 0, 7, 10);
        }
        assertThrows(IllegalStateException.class, () -> view.get(0));
    }

    @Test
    void worksPastTwoToThe31Bits() {
        long size = (1L << 31) / 13 + 5000;
        FixedVec vec = FixedVec.unsigned(13);
        vec.resize(size, 0x1234);
        long[] tail = VecContract.values(new SplittableRandom(1), 9000, 13, false);
        vec.copyFrom(size - tail.length, FixedVec.of(tail));
        assertEquals(0x1234, vec.get(size - tail.length - 1));
        VecContract.check(tail, vec.slice(size - tail.length, size));
        assertEquals(tail[8998], vec.remove(size - 2));
        assertEquals(tail[8999], vec.get(size - 2));

        FixedVec bits = FixedVec.wrap(vec.segment(), 0, 1, (size - 1) * 13);
        assertTrue(bits.size() > Integer.MAX_VALUE);
        assertEquals(tail[8999] >>> 12, bits.get(bits.size() - 1));
        BitSpan span = BitSpan.wrap(vec.segment(), 0, bits.size());
        span.slice(1L << 31, span.length()).fill(false);
        span.set(span.length() - 1);
        assertEquals(span.length() - 1, span.nextSetBit(1L << 31));
        assertEquals(1 << 12, vec.get(size - 2));
    }
}
