package dev.bitloom.bits;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.bitloom.io.Stored;
import java.util.BitSet;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseBitMatrixTest {
    @ParameterizedTest(name = "columns and seed {0}")
    @ValueSource(ints = {1, 9, 64, 700, 5000})
    void actsLikeAMapOfBitSets(int columns) {
        SplittableRandom random = new SplittableRandom(columns);
        int[] rows = {0, 1, 2, 77, 1 << 20, Integer.MAX_VALUE};
        Map<Integer, BitSet> model = new TreeMap<>();
        IntStream.of(rows).forEach(row -> model.put(row, new BitSet()));
        SparseBitMatrix matrix = new SparseBitMatrix(columns);
        for (int step = 0; step < 2000; step++) {
            int row = rows[random.nextInt(rows.length)];
            int source = rows[random.nextInt(rows.length)];
            int column = random.nextInt(columns);
            BitSet bits = model.get(row);
            BitSet before = (BitSet) bits.clone();
            switch (random.nextInt(60)) {
                case 0 -> {
                    bits.set(0, columns);
                    assertEquals(!bits.equals(before), matrix.fillRow(row));
                }
                case 1, 2, 3, 4 -> {
                    bits.clear();
                    matrix.clearRow(row);
                }
                case 5, 6, 7 -> {
                    bits.or(model.get(source));
                    assertEquals(!bits.equals(before), matrix.unionRows(source, row));
                }
                case 8, 9 ->
                    matrix =
                            Stored.views(matrix::writeTo, SparseBitMatrix::read).get(step % 2);
                case 10, 11, 12, 13, 14 -> {
                    int set = Math.max(0, bits.nextSetBit(column));
                    bits.clear(set);
                    assertEquals(before.get(set), matrix.clear(row, set));
                }
                default -> {
                    bits.set(column);
                    assertEquals(!before.get(column), matrix.set(row, column));
                }
            }
            assertEquals(bits.get(column), matrix.get(row, column));
            if (step % 50 == 0) {
                for (int each : rows) {
                    BitContract.check(model.get(each), columns, matrix.row(each));
                }
                assertArrayEquals(
                        IntStream.of(rows)
                                .filter(each -> !model.get(each).isEmpty())
                                .toArray(),
                        matrix.rows().toArray());
                assertEquals(matrix, matrix.copy());
                assertEquals(matrix.hashCode(), matrix.copy().hashCode());
            }
        }
    }

    @Test
    void aFewBitsCostAFewBytes() {
        SparseBitMatrix matrix = new SparseBitMatrix(Integer.MAX_VALUE);
        matrix.set(1_000_000, 2_000_000_000);
        assertEquals(8, matrix.sizeInBytes());
        assertNotEquals(new SparseBitMatrix(Integer.MAX_VALUE), matrix);
        assertThrows(IndexOutOfBoundsException.class, () -> matrix.set(-1, 0));
    }
}
