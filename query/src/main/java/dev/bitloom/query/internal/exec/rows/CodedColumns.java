package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.FrameBuffers;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.memory.Account;
import dev.bitloom.query.internal.order.RowSorter;
import dev.bitloom.query.internal.order.SortColumn;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets the string columns that have a dictionary pass through a sort or a window as integers. They are the codes themselves or, for
 * a column that is sorted by, the ranks of the entries.
 */
public final class CodedColumns {
    private final Relation input;
    private final List<DataType> types;
    private final Map<Integer, Coding> codings = new HashMap<>();

    /** Without ranks, both arrays are empty. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Coding(Dictionary dictionary, int[] rankOfCode, int[] codeOfRank) {}

    /**
     * @param passed the columns of which only equality matters
     * @param ordered those of which the order matters too
     */
    public CodedColumns(Relation input, List<DataType> types, BitSet passed, BitSet ordered, QueryRun run) {
        this.input = input;
        this.types = types;
        BitSet all = (BitSet) passed.clone();
        all.or(ordered);
        for (int column = all.nextSetBit(0); column >= 0; column = all.nextSetBit(column + 1)) {
            DataType.Kind kind = types.get(column).kind();
            if ((kind == DataType.Kind.STRING || kind == DataType.Kind.BINARY)
                    && input.facts(column).dictionary() instanceof Dictionary dictionary) {
                if (!ordered.get(column)) {
                    codings.put(column, new Coding(dictionary, new int[0], new int[0]));
                } else if (dictionary.isExpanded() && 4L * dictionary.size() < input.estimateRows()) {
                    codings.put(column, ranked(dictionary, run));
                }
            }
        }
    }

    private static Coding ranked(Dictionary dictionary, QueryRun run) {
        Values[] entries = {dictionary.entries()};
        Account account = run.memory().overheadAccount();
        account.hold(32L * entries[0].size);
        int[] sorted = RowSorter.sort(entries, List.of(new SortColumn(0, false, false)), run, run.threads());
        int[] ranks = new int[sorted.length];
        for (int rank = 0; rank < sorted.length; rank++) {
            ranks[sorted[rank]] = rank;
        }
        account.hold(8L * sorted.length);
        return new Coding(dictionary, ranks, sorted);
    }

    /** An empty plan with the types that the columns have while they are coded. */
    public Plan codedPlan() {
        List<DataType> coded = new ArrayList<>(types);
        codings.keySet().forEach(column -> coded.set(column, DataType.INT64));
        return Plan.empty(coded);
    }

    /** A key over the coded columns. It reads none of them unless it is just that column. */
    public Expr coded(Expr key) {
        Expr bare = key.bare();
        return bare.isColumn() && codings.containsKey(bare.index()) ? Expr.column(bare.index(), DataType.INT64) : key;
    }

    public boolean isEmpty() {
        return codings.isEmpty();
    }

    public Relation encoded() {
        return new Recoded(input, true);
    }

    /** Rows that were made of the {@link #encoded} ones, with the strings back in their columns. */
    public Relation decoded(Relation rows) {
        return new Recoded(rows, false);
    }

    private static Ints translate(Ints numbers, int[] table, Ints out) {
        long[] values = out.resetWithin(numbers.size, 0, table.length - 1L);
        out.addNullsOf(numbers);
        for (int row = 0; row < numbers.size; row++) {
            values[row] = table[(int) (numbers.values[row] & numbers.validMask(row))];
        }
        return out;
    }

    private final class Recoded implements Relation {
        private final Relation rows;
        private final boolean encodes;

        Recoded(Relation rows, boolean encodes) {
            this.rows = rows;
            this.encodes = encodes;
        }

        @Override
        public int morsels() {
            return rows.morsels();
        }

        @Override
        public long estimateRows() {
            return rows.estimateRows();
        }

        @Override
        public long rowsIn(int morsel) {
            return rows.rowsIn(morsel);
        }

        @Override
        public boolean isBuffered() {
            return rows.isBuffered();
        }

        @Override
        public ValueProperties facts(int column) {
            Coding coding = codings.get(column);
            if (coding == null) {
                return rows.facts(column);
            }
            boolean nullable = input.facts(column).nullable();
            return encodes
                    ? new ValueProperties(new ValueRange(0, Math.max(0, coding.dictionary.size() - 1)), nullable, null)
                    : new ValueProperties(null, nullable, coding.dictionary);
        }

        @Override
        public Reader reader() {
            return new Reading(rows.reader(), encodes);
        }
    }

    private final class Reading extends ForwardingReader {
        private final boolean encodes;
        private final FrameBuffers numbers = new FrameBuffers(_ -> new Ints());
        private final FrameBuffers texts = new FrameBuffers(_ -> new Bytes());

        Reading(Relation.Reader source, boolean encodes) {
            super(source);
            this.encodes = encodes;
        }

        @Override
        public Values column(int index) {
            Coding coding = codings.get(index);
            if (coding == null) {
                return block.column(index);
            }
            if (encodes) {
                return translated(index, block.codes(index), coding.rankOfCode);
            }
            if (texts.claim(index, this)) {
                coding.dictionary.lookUp(codes(index), (Bytes) texts.buffer(index));
            }
            return texts.buffer(index);
        }

        private Ints translated(int index, Ints given, int[] table) {
            Ints out = (Ints) numbers.buffer(index);
            return table.length == 0 ? given : numbers.claim(index, this) ? translate(given, table, out) : out;
        }

        @Override
        public void gather(int index, int[] positions, int count, Values out) {
            if (codings.containsKey(index)) {
                super.gather(index, positions, count, out);
            } else {
                block.gather(index, positions, count, out);
            }
        }

        @Override
        public @Nullable Dictionary dictionary(int index) {
            return codings.get(index) instanceof Coding coding ? coding.dictionary : block.dictionary(index);
        }

        @Override
        public Ints codes(int index) {
            return codings.get(index) instanceof Coding coding
                    ? translated(index, (Ints) block.column(index), coding.codeOfRank)
                    : block.codes(index);
        }
    }
}
