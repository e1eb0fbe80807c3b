package dev.bitloom.query.internal.exec.sort;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.hash.PartitionedRows;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.spill.SpillableRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Routes rows to ranges of a sort order that hold about equally many, as a sample tells. Immutable. */
final class RangeRouter implements PartitionedRows.Router {
    private static final int SAMPLED_PAGES = 256;
    private static final int SAMPLES = 2048;
    private static final int BOUNDS = PartitionedRows.COUNT - 1;

    /** About what share of the rows has the commonest key. */
    final double commonest;

    private final List<SortColumn> keys;
    // The last row of each range but the last, and a word for each whose order never contradicts theirs.
    private final Values[] bounds;
    private final long[] words = new long[BOUNDS + 1];
    private final List<Field> fields;

    /** The bits of a word that stand for one key: its own word's distance from {@code low}, less some low bits. */
    private record Field(SortColumn key, long low, long high, int dropped, int place) {}

    RangeRouter(SpillableRows rows, List<SortColumn> keys) {
        this.keys = keys;
        Values[] sample = rows.store().newColumns();
        SpillableRows.Access access = new SpillableRows.Access(rows.store());
        // Every sampled page gives a row, however long that is.
        long fitting = rows.store().run().allowance(Allowance.PARTITION) / 2 / Math.max(1, rows.bytes() / rows.rows());
        int samples = Math.clamp(fitting, PartitionedRows.COUNT / 4, SAMPLES);
        int pages = Math.min(rows.pages(), Math.min(samples, SAMPLED_PAGES));
        BitSet needed = new BitSet();
        keys.forEach(key -> needed.set(key.index()));
        for (int i = 0; i < pages; i++) {
            Batch page = access.read(rows, (int) ((long) i * rows.pages() / pages));
            // Long rows are few to a page, and few of them are sampled.
            int step = Math.max(8, page.rows() * pages / samples);
            for (int row = i % Math.min(step, page.rows()); row < page.rows(); row += step) {
                for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
                    sample[column].append(page.column(column), row, 1);
                }
            }
        }
        int[] sorted = RowSorter.sort(sample, keys, rows.store().run(), 1);
        int longest = 0;
        for (int i = 1, equal = 0; i < sorted.length; i++) {
            equal = SortColumn.compare(keys, 0, sample, sorted[i - 1], sample, sorted[i]) == 0 ? equal + 1 : 0;
            longest = Math.max(longest, equal);
        }
        commonest = (double) longest / sorted.length;
        int[] chosen = new int[BOUNDS];
        Arrays.setAll(chosen, i -> sorted[(i + 1) * sorted.length / PartitionedRows.COUNT]);
        bounds = rows.store().newColumns();
        needed.stream().forEach(column -> bounds[column].gather(sample[column], chosen, BOUNDS));
        fields = fields();
        words(bounds, BOUNDS, words, new long[BOUNDS]);
        words[BOUNDS] = Long.MAX_VALUE;
    }

    /** Joins the fields of as many keys as tell the bounds apart exactly and fit a word, and the top of one more. */
    private List<Field> fields() {
        List<Field> fields = new ArrayList<>();
        long[] own = new long[BOUNDS];
        int room = Long.SIZE - 2;
        for (SortColumn key : keys) {
            Values column = bounds[key.index()];
            key.words(column, BOUNDS, own);
            // Values beyond all bounds become one less or more, and so tie with none.
            long low = Math.max(-SortColumn.MAX_WORD, Arrays.stream(own).min().orElseThrow()) - 1;
            long high =
                    Math.min(SortColumn.MAX_WORD - 1, Arrays.stream(own).max().orElseThrow()) + 1;
            int width = Long.SIZE - Long.numberOfLeadingZeros(high - low);
            int kept = Math.min(room, width);
            room -= kept;
            fields.add(new Field(key, low, high, width - kept, room));
            if (room == 0 || !(column instanceof Ints) || low <= -SortColumn.MAX_WORD || high >= SortColumn.MAX_WORD) {
                break;
            }
        }
        return fields;
    }

    private void words(Values[] columns, int count, long[] out, long[] own) {
        Arrays.fill(out, 0, count, 0);
        for (Field field : fields) {
            field.key.words(columns[field.key.index()], count, own);
            for (int row = 0; row < count; row++) {
                out[row] |= Math.max(field.low, Math.min(field.high, own[row])) - field.low
                        >>> field.dropped
                        << field.place;
            }
        }
    }

    @Override
    public void route(Values[] columns, int count, long[] out) {
        words(columns, count, out, new long[count]);
        for (int row = 0; row < count; row++) {
            long word = out[row];
            int range = below(word);
            if (words[range] == word) {
                range = settle(columns, row, range, below(word + 1));
            }
            out[row] = (long) range << -PartitionedRows.BITS;
        }
    }

    /** How many bounds have a smaller word. */
    private int below(long word) {
        int range = 0;
        for (int step = PartitionedRows.COUNT / 2; step > 0; step >>= 1) {
            range += step & (int) (words[range + step - 1] - word >> 63);
        }
        return range;
    }

    private int settle(Values[] columns, int row, int from, int to) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (SortColumn.compare(keys, 0, bounds, middle, columns, row) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
