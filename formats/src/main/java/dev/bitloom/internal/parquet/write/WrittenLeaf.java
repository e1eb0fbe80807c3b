package dev.bitloom.internal.parquet.write;

import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.hardwood.metadata.ConvertedType;
import dev.bitloom.internal.hardwood.metadata.LogicalType;
import dev.bitloom.internal.hardwood.metadata.RepetitionType;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.hardwood.schema.FileSchema;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Schema;
import java.util.ArrayList;
import java.util.List;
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

    DataType type(int depth) {
        return depth == 0 ? root.type() : type(depth - 1).children().get(steps.get(depth - 1));
    }

    /** The leaf within the values of its column. */
    Values valuesIn(Values column) {
        Values level = column;
        for (int step : steps) {
            level = ((Lists) level).children[step];
        }
        return level;
    }

    boolean isOptional(int depth) {
        return repetition(depth) == RepetitionType.OPTIONAL;
    }

    // Within a column, only the key of a map is required.
    private RepetitionType repetition(int depth) {
        boolean required = depth == 0
                ? !root.nullable() && root.type().kind() != DataType.Kind.NULL
                : type(depth - 1).kind() == DataType.Kind.MAP && steps.get(depth - 1) == 0;
        return required ? RepetitionType.REQUIRED : RepetitionType.OPTIONAL;
    }
}
