package dev.bitloom.internal.csv.sniff;

import dev.bitloom.query.internal.seam.SqlValues;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A field and where it was, for a message. */
public record FieldExample(String field, Path file, long line) {
    /** Makes messages the same whichever thread saw which rows. */
    static @Nullable FieldExample earlier(@Nullable FieldExample one, @Nullable FieldExample other) {
        if (one == null || other == null) {
            return one == null ? other : one;
        }
        int order = one.file.toString().compareTo(other.file.toString());
        return order < 0 || (order == 0 && one.line <= other.line) ? one : other;
    }

    @Override
    public String toString() {
        return "\"" + SqlValues.excerpt(field) + "\" on line " + line + " of " + file;
    }
}
