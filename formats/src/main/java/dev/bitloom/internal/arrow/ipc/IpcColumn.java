package dev.bitloom.internal.arrow.ipc;

import dev.bitloom.internal.arrow.array.ArrowArray;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Where a record batch has a column, or a field of a struct.
 *
 * @param structs the structs that it lies in, outermost first
 * @param field the array to read
 * @param node how many arrays come before that one
 * @param rest the way on from there, where a dictionary or runs hide the fields of a struct
 */
record IpcColumn(int root, List<Step> structs, Field field, int node, List<Integer> rest) {
    /** A struct, its number among the arrays, and which of its fields leads on. */
    record Step(Field struct, int node, int ordinal) {}

    /** One of this struct's fields. */
    IpcColumn child(int ordinal) {
        if (!(IpcBatch.typeOf(field) instanceof ArrowType.Struct)) {
            return new IpcColumn(
                    root,
                    structs,
                    field,
                    node,
                    Stream.concat(rest.stream(), Stream.of(ordinal)).toList());
        }
        int before = field.getChildren().stream()
                .limit(ordinal)
                .mapToInt(IpcBatch::nodes)
                .sum();
        return new IpcColumn(
                root,
                Stream.concat(structs.stream(), Stream.of(new Step(field, node, ordinal)))
                        .toList(),
                field.getChildren().get(ordinal),
                node + 1 + before,
                rest);
    }

    /** Moves a walk from the root's array to the first array within some of the structs that leads here. */
    IpcBatch enter(IpcBatch walk, int depth) {
        for (Step step : structs.subList(0, depth)) {
            walk.nextNode();
            walk.nextBuffers(ArrowType.Struct.INSTANCE);
            step.struct.getChildren().subList(0, step.ordinal).forEach(walk::skip);
        }
        return walk;
    }

    /** The validity of those of the structs that have nulls, given a walk at the root's array. */
    List<ArrowArray> masks(IpcBatch walk, IpcBatch.Dictionaries dictionaries) throws IOException {
        List<ArrowArray> masks = new ArrayList<>();
        for (int depth = 0; depth < structs.size(); depth++) {
            IpcBatch struct = enter(walk.copy(), depth);
            if (struct.copy().nextNode().nullCount() != 0) {
                masks.add(struct.take(Field.nullable("", ArrowType.Struct.INSTANCE), dictionaries));
            }
        }
        masks.removeIf(mask -> !mask.hasNulls());
        return masks;
    }

    /** This column, from the values of its {@link #field}. */
    Values extract(Values values) {
        Values found = values;
        for (int ordinal : rest) {
            Lists lists = (Lists) found;
            found = lists.field(ordinal, lists.children[ordinal].emptyLike());
        }
        return found;
    }
}
