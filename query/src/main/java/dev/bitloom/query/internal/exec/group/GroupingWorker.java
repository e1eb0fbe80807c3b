package dev.bitloom.query.internal.exec.group;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.query.internal.aggregate.PrimitiveAggregate;
import dev.bitloom.query.internal.aggregate.state.AggregationLayout;
import dev.bitloom.query.internal.aggregate.state.GroupTable;
import dev.bitloom.query.internal.exec.rows.BlockSplitter;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.exec.scan.ScanCursor;
import dev.bitloom.query.internal.exec.scan.ScannedRows;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.Evaluator;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ExprCompiler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One thread's part of a grouping. A grouping without keys is answered from statistics or from packed values where
 * possible, without decoding.
 */
final class GroupingWorker implements Relation.Worker {
    private final List<Expr> states;
    private final ParallelGrouper.Share share;
    private final Relation.Reader reader;
    private final @Nullable ScanCursor packed;
    private final Function<EvaluationFrame, Values[]> keys;
    private final Evaluator[][] evaluators;
    private final Values[][] buffers;
    // Null for a state that has already taken this slice.
    private final Values[][] arguments;
    // For each state, the column that is its only argument, or -1.
    private final int[] columns;
    private final boolean[] answered;

    GroupingWorker(AggregationLayout grouping, ParallelGrouper.Share share, Relation.Reader reader) {
        this.states = grouping.states();
        this.share = share;
        ExprCompiler compiler = new ExprCompiler();
        List<Expr> computed = new ArrayList<>(states);
        computed.addAll(grouping.layout().keys());
        this.reader = BlockSplitter.around(reader, computed, compiler);
        ScanCursor cursor = reader instanceof ScannedRows.Reading scanning ? scanning.cursor : null;
        packed = grouping.layout().isEmpty() && this.reader instanceof ScannedRows.Reading ? cursor : null;
        if (!grouping.gainsFromOrder() && cursor != null) {
            cursor.allowAnyOrder();
        }
        keys = grouping.layout().encoder(compiler);
        evaluators = new Evaluator[states.size()][];
        buffers = new Values[states.size()][];
        columns = new int[states.size()];
        answered = new boolean[states.size()];
        for (int i = 0; i < evaluators.length; i++) {
            List<Expr> wanted = states.get(i).arguments();
            boolean counts =
                    wanted.size() == 1 && PrimitiveAggregate.in(states.get(i)).kind() == PrimitiveAggregate.Kind.COUNT;
            evaluators[i] = counts ? new Evaluator[] {compiler.head(wanted.getFirst(), 0)} : compiler.compile(wanted);
            buffers[i] = new Values[evaluators[i].length];
            columns[i] = wanted.size() == 1 && wanted.getFirst().bare().isColumn()
                    ? wanted.getFirst().bare().index()
                    : -1;
        }
        arguments = buffers.clone();
    }

    @Override
    public void take(int morsel) {
        if (packed == null) {
            reader.open(morsel);
            for (EvaluationFrame block = reader.next(); block != null; block = reader.next()) {
                add(block);
            }
            share.endMorsel();
        } else if (packed.enter(morsel) && !takeStatistics(packed)) {
            while (packed.advance()) {
                for (EvaluationFrame block = takePacked(packed) ? null : packed.nextInSlice();
                        block != null;
                        block = packed.nextInSlice()) {
                    add(block);
                }
            }
        }
    }

    private void add(EvaluationFrame block) {
        for (int i = 0; i < arguments.length; i++) {
            for (int j = 0; arguments[i] != null && j < arguments[i].length; j++) {
                arguments[i][j] = evaluators[i][j].evaluate(block);
            }
        }
        share.add(keys.apply(block), arguments, block.rows());
    }

    /** Gives each state the morsel without reading it, where it can. Returns whether all could. */
    private boolean takeStatistics(ScanCursor cursor) {
        boolean all = true;
        int chunks = 0;
        for (int i = 0; i < answered.length; i++) {
            if (states.get(i).arguments().isEmpty()) {
                answered[i] = cursor.keepsRowGroup();
                share.table().countRows(i, answered[i] ? cursor.morselRows() : 0);
            } else {
                answered[i] = columns[i] >= 0 && takeStatistics(cursor, i, cursor.statistics(columns[i]));
                chunks += answered[i] ? 1 : 0;
            }
            all &= answered[i];
        }
        cursor.countAnswered(chunks, all);
        return all;
    }

    private boolean takeStatistics(ScanCursor cursor, int state, ChunkStatistics known) {
        GroupTable table = share.table();
        if (table.accumulator(state).isUnmovedBy(known)) {
            return true;
        }
        if (!cursor.keepsRowGroup()) {
            return false;
        }
        PrimitiveAggregate.Kind kind = PrimitiveAggregate.in(states.get(state)).kind();
        if (kind == PrimitiveAggregate.Kind.COUNT && known.nulls() != ChunkStatistics.UNKNOWN) {
            table.countRows(state, cursor.startsRowGroup() ? known.rows() - known.nulls() : 0);
            return true;
        }
        Values extremes = kind == PrimitiveAggregate.Kind.MIN || kind == PrimitiveAggregate.Kind.MAX
                ? known.extremes(states.get(state).argument(0).type())
                : null;
        if (extremes != null) {
            table.add(state, extremes);
        }
        return extremes != null;
    }

    /** Gives each state the slice without decoding it, where it can. Returns whether all could. */
    private boolean takePacked(ScanCursor cursor) {
        boolean all = true;
        for (int i = 0; i < arguments.length; i++) {
            boolean done = answered[i];
            if (!done && states.get(i).arguments().isEmpty()) {
                share.table().countRows(i, cursor.selected());
                done = true;
            } else if (!done && columns[i] >= 0) {
                done = cursor.addPacked(columns[i], share.table().accumulator(i));
            }
            arguments[i] = done ? null : buffers[i];
            all &= done;
        }
        return all;
    }

    @Override
    public void close() {
        reader.close();
        share.close();
    }
}
