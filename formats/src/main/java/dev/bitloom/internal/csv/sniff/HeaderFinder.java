package dev.bitloom.internal.csv.sniff;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.sniff.TableStart.FirstRow;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides which files of a table start with a header. The parts of a table have the same header, so the first row of
 * one part says much about that of another. Each kind of guess is announced once.
 */
public final class HeaderFinder {
    private final List<TableStart> parts;
    private final CsvOptions options;
    private final Map<Set<String>, Integer> firstRows = new HashMap<>();
    private final Map<Integer, TableStart> named = new HashMap<>();
    private final Map<Integer, TableStart> headerless = new HashMap<>();
    private final Set<String> noted = new HashSet<>();

    /** Takes the parts that have rows. */
    public HeaderFinder(List<TableStart> parts, CsvOptions options) {
        this.parts = parts;
        this.options = options;
        parts.forEach(part -> firstRows.merge(words(part), 1, Integer::sum));
        for (TableStart part : parts) {
            if (part.looks() == FirstRow.NAMES || (part.looks() != FirstRow.VALUES && isShared(part))) {
                named.putIfAbsent(part.fields().size(), part);
            } else if (part.looks() == FirstRow.VALUES) {
                headerless.putIfAbsent(part.fields().size(), part);
            }
        }
    }

    private static Set<String> words(TableStart part) {
        return part.fields().stream()
                .filter(field -> !field.isEmpty())
                .map(field -> field.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    // Two parts may begin with the same row by chance, so a row counts as a shared header only if most parts begin with
    // it.
    private boolean isShared(TableStart part) {
        return part.looks() != FirstRow.REPEATED
                && firstRows.getOrDefault(words(part), 0) > Math.max(1, parts.size() / 2);
    }

    public boolean isIn(TableStart part) {
        if (options.header().isPresent()) {
            return options.header().get();
        }
        if (part.looks() == FirstRow.VALUES) {
            TableStart donor = donor(part);
            if (donor == null && !named.isEmpty()) {
                throw disagreement(part, named.values().iterator().next());
            }
            note(
                    part,
                    donor == null
                            ? "looks like data, so the columns are named column0, column1 and so on. If it is the header, set --header."
                            : "looks like data, so the columns are named as in the first row of " + path(donor)
                                    + ". Set --header if each file has a header, or --no-header if none has.");
            return false;
        }
        TableStart known = donor(part);
        if (part.looks() == FirstRow.NAMES
                || isShared(part)
                || (known != null && words(known).equals(words(part)))) {
            return true;
        }
        if (parts.size() > 1 && !agreesWithOthers(part)) {
            if (named.isEmpty() && headerless.containsKey(part.fields().size())) {
                return false;
            }
            throw disagreement(part, parts.get(parts.getFirst() == part ? 1 : 0));
        }
        note(part, "was taken as the header, though it could be data. If it is, set --no-header.");
        return true;
    }

    private boolean agreesWithOthers(TableStart part) {
        Set<String> own = words(part);
        if (named.values().stream().anyMatch(other -> !Collections.disjoint(own, words(other)))) {
            return true;
        }
        // Without a known header to go by, every first row must have most of these words, and as names.
        return named.isEmpty()
                && (part.looks() != FirstRow.REPEATED || firstRows.size() == 1)
                && firstRows.keySet().stream()
                        .allMatch(other ->
                                own.stream().filter(other::contains).count() * 2 > Math.min(own.size(), other.size()));
    }

    /** The part whose header names the columns of one that has none. */
    public @Nullable TableStart donor(TableStart part) {
        return options.header().isPresent() ? null : named.get(part.fields().size());
    }

    private void note(TableStart part, String what) {
        String note = "Line " + Objects.requireNonNull(part.first()).line() + " of " + path(part) + " " + what;
        if (noted.add(what)) {
            options.notices().accept(note);
        }
    }

    private static Path path(TableStart part) {
        return part.above().text().path();
    }

    private static BitloomException disagreement(TableStart part, TableStart other) {
        return new BitloomException(
                BitloomException.Kind.INVALID,
                path(part) + " and " + path(other)
                        + " begin with different rows, which could be headers or data. Set --no-header if the files have none, or --header if each has its own.");
    }
}
