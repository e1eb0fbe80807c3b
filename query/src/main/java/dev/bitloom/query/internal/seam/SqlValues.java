package dev.bitloom.query.internal.seam;

import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.sql.Parser;
import dev.bitloom.query.internal.value.CommonType;
import dev.bitloom.query.internal.value.NestedTypes;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.query.internal.value.ValueParser;
import dev.bitloom.table.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values and types as SQL treats them. */
public final class SqlValues {
    private SqlValues() {}

    /** The text of {@code CAST(value AS VARCHAR)}. */
    public static String format(DataType type, Values values, int row) {
        return ValueFormatter.of(type, values, row);
    }

    /** Sets a row to {@code CAST(text AS type)}, or returns false if the text is no such value. */
    public static boolean parse(String text, DataType type, Values out, int row) {
        return ValueParser.parse(text, type, out, row);
    }

    /** The type of this name, under any of its aliases. */
    public static DataType type(String name) {
        return Parser.type(name);
    }

    /** The narrowest decimal that holds every value of an integer or decimal type. */
    public static DataType asDecimal(DataType type) {
        return CommonType.asDecimal(type);
    }

    /** The type of a column that has these types in two files, or null if they cannot be mixed. */
    public static @Nullable DataType commonAmongFiles(DataType left, DataType right) {
        return CommonType.FILES.of(left, right);
    }

    /** A nested type like another, with other children. */
    public static DataType withChildren(DataType type, List<DataType> children) {
        return NestedTypes.withChildren(type, children);
    }

    /** The start of a text that may be too long for a message. */
    public static String excerpt(String text) {
        return QueryErrors.excerpt(text);
    }
}
