package dev.bitloom.internal.files.format;

import dev.bitloom.error.BitloomException;
import dev.bitloom.file.ExportFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options of one {@code COPY}. Each is taken by whoever understands it, so any that remains is an error. */
public final class CopyOptions {
    private final Map<String, String> remaining;

    /** The names are in lower case. */
    public CopyOptions(Map<String, String> given) {
        remaining = new LinkedHashMap<>(given);
    }

    /** The value of an option, or null if it was not given. */
    public @Nullable String take(String name) {
        return remaining.remove(name);
    }

    public boolean takeFlag(String name, boolean absent) {
        String value = take(name);
        if (value != null && !value.matches("(?i)true|false|[01]")) {
            throw new IllegalArgumentException(name.toUpperCase(Locale.ROOT) + " is true or false, not " + value);
        }
        return value == null ? absent : value.matches("(?i)true|1");
    }

    public void requireAllTaken(ExportFormat format) {
        if (!remaining.isEmpty()) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    "COPY to " + format + " has no option "
                            + remaining.keySet().iterator().next().toUpperCase(Locale.ROOT) + ".");
        }
    }
}
