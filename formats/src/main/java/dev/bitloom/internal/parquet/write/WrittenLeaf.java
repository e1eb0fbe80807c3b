package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.hardwood.Validity;
import dev.bitloom.internal.hardwood.metadata.ConvertedType;
import dev.bitloom.internal.hardwood.metadata.LogicalType;
import dev.bitloom.internal.hardwood.metadata.RepetitionType;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.hardwood.schema.FileSchema;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One leaf of a column that is being written.
 *
 * @param column the column's position in the rows
 * @param steps which child of each nested type leads to the leaf
 * @param names its path in the file
 */
record WrittenLeaf(int column, Column root, List<Integer> steps, List<String> names) {
    private static final String LIST = "list";

    /** A leaf's values, and the nulls and offsets of the levels above it by their paths in the {@link #chain}. */
    record Shredded(
            Values values, Map<String, Validity> structs, Map<String, Validity> lists, Map<String, int[]> offsets) {}

    /** The leaves of a table. The elements of its file's schema are added to the list. */
    static List<WrittenLeaf> of(Schema schema, List<SchemaElement> elements) {
        List<WrittenLeaf> leaves = new ArrayList<>();
        elements.add(SchemaElement.root("schema", schema.size()));
        for (int i = 0; i < schema.size(); i++) {
            new WrittenLeaf(
                            i,
                            schema.column(i),
                            List.of(),
                            List.of(schema.column(i).name()))
                    .descend(elements, leaves);
        }
        return leaves;
    }

    private void descend(List<SchemaElement> elements, List<WrittenLeaf> leaves) {
        DataType type = type();
        if (!type.isNested()) {
            // Hardwood adds the older annotations.
            SchemaElement e = FileSchema.fromSchemaElements(List.of(
                            SchemaElement.root("schema", 1),
                            PhysicalValues.element("leaf", type, repetition(steps.size()))))
                    .toSchemaElements()
                    .getLast();
            elements.add(new SchemaElement(
                    names.getLast(),
                    e.type(),
                    e.typeLength(),
                    e.repetitionType(),
                    null,
                    e.convertedType(),
                    e.scale(),
                    e.precision(),
                    null,
                    e.logicalType()));
            leaves.add(this);
            return;
        }
        boolean map = type.kind() == DataType.Kind.MAP;
        List<String> inner = new ArrayList<>(names);
        if (type.kind() == DataType.Kind.STRUCT) {
            elements.add(SchemaElement.group(
                    names.getLast(), repetition(steps.size()), type.children().size()));
        } else {
            inner.add(map ? "key_value" : LIST);
            elements.add(new SchemaElement(
                    names.getLast(),
                    null,
                    null,
                    repetition(steps.size()),
                    1,
                    map ? ConvertedType.MAP : ConvertedType.LIST,
                    null,
                    null,
                    null,
                    map ? LogicalType.map() : LogicalType.list()));
            elements.add(SchemaElement.group(
                    inner.getLast(), RepetitionType.REPEATED, type.children().size()));
        }
        for (int i = 0; i < type.children().size(); i++) {
            String name = type.kind() == DataType.Kind.STRUCT
                    ? type.fields().get(i).name()
                    : !map ? "element" : i == 0 ? "key" : "value";
            new WrittenLeaf(
                            column,
                            root,
                            Stream.concat(steps.stream(), Stream.of(i)).toList(),
                            Stream.concat(inner.stream(), Stream.of(name)).toList())
                    .descend(elements, leaves);
        }
    }

    DataType type() {
        return type(steps.size());
    }

    private DataType type(int depth) {
        return depth == 0 ? root.type() : type(depth - 1).children().get(steps.get(depth - 1));
    }

    // Within a column, only the key of a map is required.
    private RepetitionType repetition(int depth) {
        boolean required = depth == 0
                ? !root.nullable() && root.type().kind() != DataType.Kind.NULL
                : type(depth - 1).kind() == DataType.Kind.MAP && steps.get(depth - 1) == 0;
        return required ? RepetitionType.REQUIRED : RepetitionType.OPTIONAL;
    }

    /**
     * A schema of this leaf alone, with the same levels. Its names have no dots, which Hardwood would take for the
     * separators of a path.
     */
    FileSchema chain() {
        List<SchemaElement> elements = new ArrayList<>(List.of(SchemaElement.root("schema", 1)));
        for (int depth = 0; depth < steps.size(); depth++) {
            if (type(depth).kind() == DataType.Kind.STRUCT) {
                elements.add(SchemaElement.group("element", repetition(depth), 1));
            } else {
                elements.add(SchemaElement.group("element", repetition(depth), 1, LogicalType.list()));
                elements.add(SchemaElement.group(LIST, RepetitionType.REPEATED, 1));
            }
        }
        elements.add(PhysicalValues.element("element", type(), repetition(steps.size())));
        return FileSchema.fromSchemaElements(elements);
    }

    /** Some rows of the column, or all of a flat one. */
    Shredded shred(Values whole, int from, int to) {
        if (repetition(0) == RepetitionType.REQUIRED && whole.nullCount() > 0) {
            throw ForeignValues.refusal("it has a null, though its source says that it cannot");
        }
        Shredded out = new Shredded(
                steps.isEmpty() ? whole : Values.of(type()), new HashMap<>(), new HashMap<>(), new HashMap<>());
        // The rows of the level at hand, or -1 under a null struct.
        int[] rows = IntStream.range(from, steps.isEmpty() ? from : to).toArray();
        Values level = whole;
        StringBuilder path = new StringBuilder("element");
        for (int depth = 0; depth < steps.size(); depth++) {
            Lists nested = (Lists) level;
            boolean[] nulls = new boolean[rows.length];
            for (int i = 0; i < rows.length; i++) {
                nulls[i] = rows[i] < 0 || nested.isNull(rows[i]);
            }
            if (type(depth).kind() == DataType.Kind.STRUCT) {
                out.structs.put(path.toString(), Validity.ofNulls(nulls));
                for (int i = 0; i < rows.length; i++) {
                    rows[i] = nulls[i] ? -1 : nested.starts[rows[i]];
                }
            } else {
                int[] offsets = new int[rows.length + 1];
                rows = entries(nested, rows, nulls, offsets);
                out.lists.put(path.toString(), Validity.ofNulls(nulls));
                out.offsets.put(path.toString(), offsets);
                path.append('.').append(LIST);
            }
            path.append(".element");
            level = nested.children[steps.get(depth)];
            if (repetition(depth + 1) == RepetitionType.REQUIRED
                    && IntStream.of(rows).anyMatch(level::isNull)) {
                throw ForeignValues.refusal("a map has a null key");
            }
        }
        for (int row : rows) {
            if (row < 0) {
                out.values.appendNull();
            } else {
                out.values.set(out.values.addRow(), level, row);
            }
        }
        return out;
    }

    /** The entries of some lists, whose offsets it fills in. */
    private static int[] entries(Lists lists, int[] rows, boolean[] nulls, int[] offsets) {
        for (int i = 0; i < rows.length; i++) {
            offsets[i + 1] = Math.addExact(offsets[i], nulls[i] ? 0 : lists.length(rows[i]));
        }
        int[] entries = new int[offsets[rows.length]];
        for (int i = 0; i < rows.length; i++) {
            for (int at = offsets[i]; at < offsets[i + 1]; at++) {
                entries[at] = lists.starts[rows[i]] + at - offsets[i];
            }
        }
        return entries;
    }
}
