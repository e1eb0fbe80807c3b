package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.memory.Allowance;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.spill.RowStore;
import dev.bitloom.query.internal.spill.RowWriter;
import dev.bitloom.query.internal.spill.SpillableRows;
import dev.bitloom.table.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How rows are kept for later: some keys, and then the needed columns, with codes for strings that have a dictionary. */
public final class CarriedColumns {
    public final Relation input;
    final List<DataType> types;
    public final int keyCount;

    private final List<Expr> stored;
    private final int[] places;
    private final @Nullable Dictionary[] dictionaries;
    private final AtomicReferenceArray<@Nullable ValueProperties> facts;
    private final BitSet coded = new BitSet();

    public CarriedColumns(Relation input, List<DataType> types, List<Expr> keys, BitSet needed) {
        this(input, types, keys, needed, true);
    }

    /** Just the needed columns in their order, and all as values. */
    public static CarriedColumns plain(Relation input, List<DataType> types, BitSet needed) {
        return new CarriedColumns(input, types, List.of(), needed, false);
    }

    private CarriedColumns(Relation input, List<DataType> types, List<Expr> keys, BitSet needed, boolean codes) {
        this.input = input;
        this.types = types;
        keyCount = keys.size();
        stored = new ArrayList<>(keys.stream().map(Expr::bare).toList());
        places = new int[types.size()];
        facts = new AtomicReferenceArray<>(types.size());
        dictionaries = new Dictionary[types.size()];
        for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
            Expr value = Expr.column(column, types.get(column));
            dictionaries[column] = codes && Values.of(value.type()) instanceof Bytes
                    ? input.facts(column).dictionary()
                    : null;
            places[column] =
                    dictionaries[column] == null ? stored.subList(0, keyCount).indexOf(value) : -1;
            if (places[column] < 0) {
                places[column] = stored.size();
                coded.set(stored.size(), dictionaries[column] != null);
                stored.add(value);
            }
        }
    }

    public Values[] template() {
        Values[] columns = new Values[stored.size()];
        Arrays.setAll(
                columns,
                i -> coded.get(i) ? new Ints() : Values.of(stored.get(i).type()));
        return columns;
    }

    /** Reads the input on all threads, and hands each block, in the form in which it is kept, to that thread's sink. */
    public void collect(QueryRun run, Supplier<Sink> sinks) {
        input.share(run, null, () -> new Relation.Worker() {
            private final ExprCompiler compiler = new ExprCompiler();
            private final Relation.Reader reader = BlockSplitter.around(input.reader(), stored, compiler);
            private final Evaluator[] evaluators = compiler.compile(stored);
            private final Values[] columns = new Values[stored.size()];
            private final Sink sink = sinks.get();

            @Override
            public void take(int morsel) {
                reader.open(morsel);
                for (EvaluationFrame block = reader.next(); block != null; block = reader.next()) {
                    for (int i = 0; i < columns.length; i++) {
                        columns[i] = coded.get(i) ? block.codes(stored.get(i).index()) : evaluators[i].evaluate(block);
                    }
                    sink.add(morsel, columns, block.rows());
                }
            }

            @Override
            public void close() {
                reader.close();
                sink.close();
            }
        });
    }

    /** Where one thread puts rows. */
    public interface Sink {
        void add(int morsel, Values[] columns, int count);

        void close();
    }

    /** All rows, in their order. */
    public SpillableRows store(QueryRun run) {
        return store(run, template(), () -> (_, columns, _) -> columns);
    }

    /** One thread's means to add columns to the blocks that are stored. */
    @FunctionalInterface
    public interface Extension {
        Values[] extend(int morsel, Values[] columns, int count);
    }

    /** The same with further columns, which the template includes. */
    public SpillableRows store(QueryRun run, Values[] template, Supplier<Extension> extensions) {
        RowStore store = new RowStore(template, run);
        SpillableRows[] ofMorsels = new SpillableRows[input.morsels()];
        collect(run, () -> new Sink() {
            private final SpillableRows.Access access = new SpillableRows.Access(store);
            private final Extension extension = extensions.get();
            private @Nullable RowWriter writer;
            private int current = -1;

            @Override
            public void add(int morsel, Values[] columns, int count) {
                if (writer == null || morsel != current) {
                    close();
                    current = morsel;
                    ofMorsels[morsel] = new SpillableRows(store);
                    writer = new RowWriter(ofMorsels[morsel], access, run.allowance(Allowance.PAGE));
                }
                writer.add(extension.extend(morsel, columns, count), null, 0, count);
            }

            @Override
            public void close() {
                if (writer != null) {
                    writer.flush();
                }
            }
        });
        SpillableRows all = new SpillableRows(store);
        Stream.of(ofMorsels).filter(Objects::nonNull).forEach(all::append);
        return all;
    }

    @Nullable
    public Dictionary dictionary(int column) {
        return dictionaries[column];
    }

    /**
     * What is known of a column's values. It is remembered, because in a chain of shared rows that are each read twice, asking
     * the inputs again would double the work at each link.
     */
    public ValueProperties facts(int column) {
        ValueProperties known = facts.get(column);
        if (known == null) {
            known = input.facts(column).with(dictionaries[column]);
            facts.set(column, known);
        }
        return known;
    }

    /** A column as it is kept. */
    public Values kept(Batch rows, int column) {
        return rows.column(places[column]);
    }

    /** As {@link MaterializedRows.Store#read}. */
    public void read(Batch batch, int column, int[] rows, int count, Values out, Ints spare) {
        Dictionary dictionary = dictionaries[column];
        if (dictionary != null && out instanceof Bytes text) {
            spare.gather(kept(batch, column), rows, count);
            dictionary.lookUp(spare, text);
        } else {
            out.pick(kept(batch, column), rows, count);
        }
    }
}
