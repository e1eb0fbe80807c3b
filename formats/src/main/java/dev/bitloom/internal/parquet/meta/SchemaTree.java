package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.files.input.ForeignValues;
import dev.bitloom.internal.hardwood.metadata.ConvertedType;
import dev.bitloom.internal.hardwood.metadata.RepetitionType;
import dev.bitloom.internal.hardwood.metadata.SchemaElement;
import dev.bitloom.internal.hardwood.schema.FileSchema;
import dev.bitloom.internal.hardwood.schema.SchemaNode;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds the structs, lists and maps in a footer's schema, in the layouts of older writers too. */
public final class SchemaTree {
    private final ParquetFooter footer;
    private final boolean binaryAsString;
    private final FileSchema schema;
    private final List<SchemaElement> leaves;

    private SchemaTree(ParquetFooter footer, boolean binaryAsString) {
        this.footer = footer;
        this.binaryAsString = binaryAsString;
        List<SchemaElement> elements = new ArrayList<>(footer.schema);
        // An old Go writer gives the root a physical type.
        elements.set(
                0,
                SchemaElement.root(
                        elements.getFirst().name(), elements.getFirst().numChildren()));
        schema = FileSchema.fromSchemaElements(elements);
        leaves = elements.stream().skip(1).filter(SchemaElement::isPrimitive).toList();
    }

    /** The top-level fields. */
    public static List<ParquetField> of(Object file, ParquetFooter footer, boolean binaryAsString) {
        requireShallow(file, footer.schema);
        SchemaTree tree = new SchemaTree(footer, binaryAsString);
        return tree.fields(tree.schema.getRootNode(), 0);
    }

    // Limits the depth before any recursion could overflow the stack. A list takes two levels of a Parquet schema.
    private static void requireShallow(Object file, List<SchemaElement> elements) {
        Deque<Integer> left = new ArrayDeque<>();
        for (SchemaElement element : elements) {
            while (!left.isEmpty() && left.getFirst() <= 0) {
                left.pop();
            }
            if (!left.isEmpty()) {
                left.push(left.pop() - 1);
            }
            left.push(Objects.requireNonNullElse(element.numChildren(), 0));
            if (left.size() > 4 * DataType.MAX_DEPTH) {
                throw ForeignValues.tooDeep(file);
            }
        }
    }

    private List<ParquetField> fields(SchemaNode.GroupNode group, int level) {
        return group.children().stream().map(child -> field(child, level)).toList();
    }

    /** The given definition level is the one at which the node's parent has an entry. */
    private ParquetField field(SchemaNode node, int level) {
        return node.repetitionType() == RepetitionType.REPEATED
                ? list(node, level, element(node, level + 1))
                : single(node, level + (node.repetitionType() == RepetitionType.OPTIONAL ? 1 : 0));
    }

    /** One occurrence of a node, which is not null from the given level on. */
    private ParquetField single(SchemaNode node, int level) {
        if (!(node instanceof SchemaNode.GroupNode group)) {
            int index = ((SchemaNode.PrimitiveNode) node).columnIndex();
            return ParquetField.of(schema.getColumn(index), leaves.get(index), footer, binaryAsString);
        }
        if (group.isVariant()) {
            return nested(node, DataType.unsupported("VARIANT"), level, List.of());
        }
        boolean map = group.isMap() || group.convertedType() == ConvertedType.MAP_KEY_VALUE;
        SchemaNode repeated = group.children().size() == 1 ? group.children().getFirst() : null;
        if (repeated == null || repeated.repetitionType() != RepetitionType.REPEATED || !(map || group.isList())) {
            List<ParquetField> fields = fields(group, level);
            return nested(
                    node,
                    ForeignValues.struct(
                            fields.stream().map(ParquetField::column).toList()),
                    level,
                    fields);
        }
        if (map
                && repeated instanceof SchemaNode.GroupNode entry
                && entry.children().size() == 2) {
            List<ParquetField> pair = fields(entry, level + 1);
            return nested(
                    node, ForeignValues.map(pair.get(0).valueType(), pair.get(1).valueType()), level, pair);
        }
        return list(node, level, element(repeated, level + 1));
    }

    // As in DuckDB, a repeated group of one field stands for that field, whatever its name.
    private ParquetField element(SchemaNode repeated, int level) {
        return repeated instanceof SchemaNode.GroupNode group
                        && group.children().size() == 1
                        && !group.isMap()
                        && !group.isVariant()
                ? field(group.children().getFirst(), level)
                : single(repeated, level);
    }

    private static ParquetField list(SchemaNode node, int level, ParquetField element) {
        return nested(node, ForeignValues.list(element.valueType()), level, List.of(element));
    }

    private static ParquetField nested(SchemaNode node, DataType type, int level, List<ParquetField> children) {
        return new ParquetField(
                new Column(node.name(), type, level > 0, Map.of()), null, StatisticsTrust.NONE, null, level, children);
    }
}
