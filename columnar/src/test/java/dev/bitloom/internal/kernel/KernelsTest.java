package dev.bitloom.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs both forms of every kernel against plain arrays. */
class KernelsTest {
    private static final long SEED = 20_261_221;
    private static final int[] LENGTHS = {1, 3, 7, 8, 9, 31, 33, 63, 64, 65, 127, 129, 1000, 2049};

    static List<Kernels> forms() {
        return List.of(
                KernelChoice.scalar(),
                KernelChoice.simd() ? SimdKernels.create() : Kernels.BEST,
                new TieredKernels(Long.MAX_VALUE, () -> false));
    }

    private record Sample(MemorySegment data, int offset, int width, long[] values, long[] selection, String name) {
        static Sample of(Random random, int width, int count) {
            long mask = ScalarKernels.mask(width);
            long[] values = new long[count];
            int offset = random.nextInt(9);
            // Exactly the promised padding, filled with noise.
            byte[] bytes = new byte[offset + (count * width + 7) / 8 + Kernels.padding(count, width)];
            random.nextBytes(bytes);
            for (int i = 0; i < count; i++) {
                values[i] = mask
                        & switch (random.nextInt(8)) {
                            case 0 -> 0;
                            case 1 -> -1;
                            default -> random.nextLong();
                        };
                for (int b = 0, bit = 8 * offset + i * width; b < width; b++, bit++) {
                    bytes[bit / 8] = (byte) (bytes[bit / 8] & ~(1 << bit % 8) | (values[i] >>> b & 1) << bit % 8);
                }
            }
            long[] selection = new long[(count + 63) / 64];
            double density = new double[] {0.01, 0.5, 1}[random.nextInt(3)];
            for (int i = 0; i < count; i++) {
                selection[i / 64] |= random.nextDouble() < density ? 1L << i : 0;
            }
            MemorySegment data = Arena.ofAuto().allocateFrom(ValueLayout.JAVA_BYTE, bytes);
            return new Sample(
                    data, offset, width, values, selection, "seed " + SEED + ", " + count + " of " + width + " bits");
        }

        long[] selected() {
            return BitSet.valueOf(selection).stream().mapToLong(i -> values[i]).toArray();
        }

        BitSet where(java.util.function.LongPredicate test) {
            BitSet kept = new BitSet();
            BitSet.valueOf(selection).stream().filter(i -> test.test(values[i])).forEach(kept::set);
            return kept;
        }
    }

    private static void forEveryShape(BiConsumer<Random, Sample> check) {
        Random random = new Random(SEED);
        for (int width = 0; width <= 64; width++) {
            for (int count : LENGTHS) {
                check.accept(random, Sample.of(random, width, count));
            }
            // Long enough for a kernel to choose its method by how many values are selected.
            check.accept(random, Sample.of(random, width, 16_400));
        }
    }

    @ParameterizedTest
    @MethodSource("forms")
    void unpacksAndGathersEveryWidth(Kernels kernels) {
        forEveryShape((random, s) -> {
            int from = random.nextInt(s.values.length) & -64;
            int count = s.values.length - from;
            long base = random.nextLong();
            long[] out = new long[s.values.length + 64];
            kernels.unpack(s.data, s.offset, s.width, from, count, base, out);
            assertArrayEquals(
                    Arrays.stream(s.values).skip(from).map(v -> v + base).toArray(), Arrays.copyOf(out, count), s.name);
            int[] rows = BitSet.valueOf(s.selection).stream().toArray();
            kernels.gather(s.data, s.offset, s.width, rows, rows.length, 0, out);
            assertArrayEquals(s.selected(), Arrays.copyOf(out, rows.length), s.name);
        });
    }

    @ParameterizedTest
    @MethodSource("forms")
    void filtersPackedRanges(Kernels kernels) {
        forEveryShape((random, s) -> {
            long a = s.values[random.nextInt(s.values.length)];
            long b = s.values[random.nextInt(s.values.length)];
            long low = Long.compareUnsigned(a, b) < 0 ? a : b;
            long high = a + b - low;
            long[] selection = s.selection.clone();
            kernels.filter(s.data, s.offset, s.width, s.values.length, low, high, selection);
            assertEquals(
                    s.where(v -> Long.compareUnsigned(v, low) >= 0 && Long.compareUnsigned(v, high) <= 0),
                    BitSet.valueOf(selection),
                    s.name);
        });
    }

    @ParameterizedTest
    @MethodSource("forms")
    void filtersMembers(Kernels kernels) {
        forEveryShape((random, s) -> {
            if (s.width <= 16) {
                long[] members = random.longs(((1 << s.width) + 63) / 64).toArray();
                BitSet model = BitSet.valueOf(members);
                long[] selection = s.selection.clone();
                kernels.filterMembers(s.data, s.offset, s.width, s.values.length, members, selection);
                assertEquals(s.where(v -> model.get((int) v)), BitSet.valueOf(selection), s.name);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("forms")
    void summarisesUnderASelection(Kernels kernels) {
        forEveryShape((random, s) -> {
            long[] selected = s.selected();
            assertEquals(
                    Arrays.stream(selected).sum(),
                    kernels.sum(s.data, s.offset, s.width, s.values.length, s.selection),
                    s.name);
            if (selected.length > 0) {
                List<Long> sorted = Arrays.stream(selected)
                        .boxed()
                        .sorted(Long::compareUnsigned)
                        .toList();
                long[] out = new long[2];
                kernels.minMax(s.data, s.offset, s.width, s.values.length, s.selection, out);
                assertArrayEquals(new long[] {sorted.getFirst(), sorted.getLast()}, out, s.name);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("forms")
    void sumsAWholeChunkOfTheLargestValues(Kernels kernels) {
        long[] all = new long[1024];
        Arrays.fill(all, -1);
        MemorySegment ones = Arena.ofAuto().allocate(8 * 65_536 + 64).fill((byte) -1);
        for (int width = 1; width <= 47; width++) {
            assertEquals(65_536 * ((1L << width) - 1), kernels.sum(ones, 0, width, 65_536, all));
        }
    }

    @ParameterizedTest
    @MethodSource("forms")
    void filtersSumsAndCompressesBlocks(Kernels kernels) {
        forEveryShape((random, s) -> {
            int count = s.values.length;
            long[] block = Arrays.copyOf(s.values, count + 64);
            long low = random.nextBoolean() ? Long.MIN_VALUE : s.values[0];
            long high = random.nextBoolean() ? Long.MAX_VALUE : Math.max(low, s.values[count - 1]);
            long[] selection = s.selection.clone();
            kernels.filter(block, count, low, high, selection, 0);
            assertEquals(s.where(v -> low <= v && v <= high), BitSet.valueOf(selection), s.name);
            assertEquals(Arrays.stream(s.selected()).sum(), kernels.sum(block, count, s.selection), s.name);
            long[] filled = new long[count + 64];
            kernels.select(block, count, s.selection, low, filled);
            long[] ids = random.longs(count + 64, 0, 6).toArray();
            long[] groups = {9, 9, 5, 0, 2, 7};
            long[] sums = {1, 1, 1, 1, 1, 1};
            kernels.sumByGroup(block, ids, count, groups, 2, sums);
            long[] expected = new long[10];
            for (int i = 0; i < count; i++) {
                assertEquals((s.selection[i / 64] >>> i & 1) == 1 ? block[i] : low, filled[i], s.name);
                expected[(int) ids[i]] += block[i];
            }
            assertArrayEquals(new long[] {1, 1, expected[5], expected[0], expected[2], 0}, sums, s.name);
            kernels.compress(block, count, s.selection, 0);
            assertArrayEquals(s.selected(), Arrays.copyOf(block, s.selected().length), s.name);
        });
    }

    @ParameterizedTest
    @MethodSource("forms")
    void findsSubstrings(Kernels kernels) {
        Random random = new Random(SEED);
        for (int round = 0; round < 3000; round++) {
            String text = letters(random, random.nextInt(300));
            String needle = letters(random, 1 + random.nextInt(6));
            int to = random.nextInt(text.length() + 1);
            int from = random.nextInt(to + 1);
            assertEquals(
                    text.indexOf(needle, from, to),
                    kernels.indexOf(
                            text.getBytes(StandardCharsets.UTF_8), from, to, needle.getBytes(StandardCharsets.UTF_8)),
                    "seed " + SEED + ", round " + round);
        }
    }

    private static String letters(Random random, int length) {
        return new String(random.ints(length, 'a', 'd').toArray(), 0, length);
    }
}
