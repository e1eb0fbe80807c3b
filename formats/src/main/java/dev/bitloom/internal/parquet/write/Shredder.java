package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.bits.Words;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.io.BinaryWriter;
import dev.bitloom.table.DataType;
import java.util.Arrays;

/** Takes some rows of a column apart into the levels and the values of one of its leaves. */
final class Shredder {
    /** The leaf's values that are not null. Strings are borrowed. */
    final Values values;

    private final WrittenLeaf leaf;
    private final int depths;
    // For each depth: whether it may be null, and the repetition level of its entries if it is a list or a map.
    private final boolean[] optional;
    private final int[] repeated;
    private final Ints repetitions = new Ints();
    private final Ints definitions = new Ints();
    private int[] present = {};
    private int presentCount;
    private int maxRepetition;
    private int maxDefinition;

    Shredder(WrittenLeaf leaf, Values column, int from, int count) {
        this.leaf = leaf;
        depths = leaf.steps().size();
        optional = new boolean[depths + 1];
        repeated = new int[depths + 1];
        Values innermost = leaf.valuesIn(column);
        for (int depth = 0; depth <= depths; depth++) {
            optional[depth] = leaf.isOptional(depth);
            boolean list = depth < depths && leaf.type(depth).kind() != DataType.Kind.STRUCT;
            repeated[depth] = list ? ++maxRepetition : 0;
            maxDefinition += (optional[depth] ? 1 : 0) + (list ? 1 : 0);
        }
        values = innermost.emptyLike();
        if (depths > 0 || column.nullCount() > 0) {
            walkRows(column, from, count);
            values.pick(innermost, present, presentCount);
        } else if (values instanceof Bytes text) {
            text.borrow((Bytes) column, from, count);
        } else {
            values.append(column, from, count);
        }
        values.hasNulls = false;
    }

    private void walkRows(Values column, int from, int count) {
        for (int row = from; row < from + count; row++) {
            walk(0, column, row, 0, 0);
        }
    }

    private void walk(int depth, Values level, int row, int repetition, int above) {
        int definition = above + (optional[depth] ? 1 : 0);
        if (level.isNull(row)) {
            if (!optional[depth]) {
                throw ForeignValues.refusal(
                        depth == 0 ? "it has a null, though its source says that it cannot" : "a map has a null key");
            }
            addSlot(repetition, above);
        } else if (depth == depths) {
            addSlot(repetition, definition);
            present = presentCount < present.length ? present : Arrays.copyOf(present, 2 * presentCount + Values.SLACK);
            present[presentCount++] = row;
        } else {
            Lists nested = (Lists) level;
            Values child = nested.children[leaf.steps().get(depth)];
            int first = nested.starts[row];
            if (repeated[depth] == 0) {
                walk(depth + 1, child, first, repetition, definition);
            } else if (nested.length(row) == 0) {
                addSlot(repetition, definition);
            }
            for (int entry = first; repeated[depth] > 0 && entry < nested.ends[row]; entry++) {
                walk(depth + 1, child, entry, entry == first ? repetition : repeated[depth], definition + 1);
            }
        }
    }

    private void addSlot(int repetition, int definition) {
        definitions.append(definition);
        if (maxRepetition > 0) {
            repetitions.append(repetition);
        }
    }

    /** The number of values and nulls. */
    int slots() {
        return Math.max(definitions.size, values.size);
    }

    /** As a page of version 1 has them. */
    void writeLevels(BinaryWriter out) {
        write(repetitions, maxRepetition, out);
        write(definitions, maxDefinition, out);
    }

    private void write(Ints levels, int max, BinaryWriter out) {
        if (max > 0) {
            byte[] runs = levels.size == 0
                    ? HybridWriter.repeat(max, slots())
                    : HybridWriter.encode(levels.values, levels.size, Words.width(max));
            out.writeInt(runs.length).writeBytes(runs);
        }
    }
}
