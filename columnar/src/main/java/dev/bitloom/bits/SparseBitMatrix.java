package dev.bitloom.bits;

import dev.bitloom.internal.bits.Words;
import dev.bitloom.io.BinaryReader;
import dev.bitloom.io.BinaryWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A bit matrix with a fixed number of columns and any number of rows. A row takes memory once a bit in it is set: a
 * sorted list while it has few, then a {@link ChunkedBitSet}. Nothing to close. Threads may share it for reading only.
 */
public final class SparseBitMatrix {
    private static final int SHOWN = 8;

    private final int columns;
    private final Map<Integer, MatrixRow> rows = new HashMap<>();
    private final MatrixRow emptyRow;

    public SparseBitMatrix(int columns) {
        this.columns = (int) Words.checkSize(columns);
        this.emptyRow = new MatrixRow(columns);
    }

    /** Reads and checks what {@link #writeTo} wrote. A row's bits stay in the segment until it changes. */
    public static SparseBitMatrix read(BinaryReader in) {
        SparseBitMatrix matrix = new SparseBitMatrix(in.readCount(Integer.MAX_VALUE));
        long next = 0;
        for (long left = in.readLength(in.remaining()); left > 0; left--) {
            long row = next + in.readLength(Integer.MAX_VALUE - next);
            matrix.rows.put((int) row, MatrixRow.read(in, matrix.columns));
            next = row + 1;
        }
        return matrix;
    }

    public void writeTo(BinaryWriter out) {
        int[] used = rows().toArray();
        out.writeVarLong(columns).writeVarLong(used.length);
        long next = 0;
        for (int row : used) {
            existing(row).writeTo(out.writeVarLong(row - next));
            next = row + 1L;
        }
    }

    public SparseBitMatrix copy() {
        SparseBitMatrix copy = new SparseBitMatrix(columns);
        rows.forEach(copy::union);
        return copy;
    }

    public int columns() {
        return columns;
    }

    /** The rows that have a set bit, in ascending order. */
    public IntStream rows() {
        return rows.keySet().stream()
                .mapToInt(Integer::intValue)
                .filter(row -> existing(row).any())
                .sorted();
    }

    /** A read-only view of a row, valid until the matrix changes. Its {@link BitVec#ones} are the set columns. */
    public BitVec row(int row) {
        return existing(row);
    }

    public boolean get(int row, int column) {
        return existing(row).get(column);
    }

    /** Sets a bit and says whether that changed it. */
    public boolean set(int row, int column) {
        Objects.checkIndex(column, columns);
        return created(row).set(column, true);
    }

    /** Clears a bit and says whether that changed it. */
    public boolean clear(int row, int column) {
        return existing(row).set(column, false);
    }

    /** Sets every bit of a row and says whether any was new. */
    public boolean fillRow(int row) {
        return union(row, ChunkedBitSet.filled(columns, true));
    }

    /** Clears a row and frees its memory. */
    public void clearRow(int row) {
        rows.remove(checkRow(row));
    }

    /** Adds the bits of row {@code source} to row {@code target} and says whether any was new. */
    public boolean unionRows(int source, int target) {
        return union(target, existing(source));
    }

    /** Adds some bits, one for each column, to a row and says whether any was new. */
    public boolean union(int row, BitVec bits) {
        checkRow(row);
        if (bits.length() != columns) {
            throw new IllegalArgumentException("Cannot add " + bits.length() + " bits to a row of " + columns);
        }
        return bits.any() && created(row).union(bits);
    }

    public long countOnes() {
        return rows.values().stream().mapToLong(MatrixRow::countOnes).sum();
    }

    /** The bytes of the rows and their numbers, without spare capacity or object headers. */
    public long sizeInBytes() {
        return rows.values().stream()
                .mapToLong(row -> Integer.BYTES + row.sizeInBytes())
                .sum();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SparseBitMatrix that
                && columns == that.columns
                && IntStream.concat(rows(), that.rows()).allMatch(row -> row(row).equals(that.row(row)));
    }

    @Override
    public int hashCode() {
        return rows().reduce(columns, (hash, row) -> 31 * (31 * hash + row) + row(row).hashCode());
    }

    @Override
    public String toString() {
        String end = rows().count() > SHOWN ? ", ...]" : "]";
        return rows().limit(SHOWN).mapToObj(row -> row + ": " + row(row)).collect(Collectors.joining(", ", "[", end));
    }

    private MatrixRow existing(int row) {
        return rows.getOrDefault(checkRow(row), emptyRow);
    }

    private MatrixRow created(int row) {
        return rows.computeIfAbsent(checkRow(row), absent -> new MatrixRow(columns));
    }

    private static int checkRow(int row) {
        if (row < 0) {
            throw new IndexOutOfBoundsException("A row cannot be negative: " + row);
        }
        return row;
    }
}
