package dev.bitloom.query.internal.value;

import dev.bitloom.error.BitloomException;
import dev.bitloom.table.DataType;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;

/** Short ways to make the exceptions that a query can end in. */
public final class Errors {
    private static final int EXCERPT = 80;

    private Errors() {}

    public static BitloomException invalid(String message) {
        return new BitloomException(BitloomException.Kind.INVALID, message);
    }

    public static BitloomException unsupported(String construct) {
        return new BitloomException(BitloomException.Kind.UNSUPPORTED, construct + " is not supported.");
    }

    public static BitloomException conversion(String message) {
        return new BitloomException(BitloomException.Kind.CONVERSION, message);
    }

    public static BitloomException overflow(String operation, DataType type) {
        return new BitloomException(
                BitloomException.Kind.OVERFLOW, "Overflow in " + operation + ": the result does not fit " + type + ".");
    }

    /** Lets a failure pass that some value caused, and throws any other: a cancellation, say, or a damaged file. */
    public static void rethrowUnlessOfValue(BitloomException failure) {
        switch (failure.kind()) {
            case OVERFLOW, CONVERSION, LIMIT -> {}
            default -> throw failure;
        }
    }

    /** A name that is not among those known, with the nearest of them if it looks like a slip. */
    public static BitloomException notFound(String message, String name, Collection<String> known) {
        String best = null;
        int least = Math.min(3, 1 + name.length() / 3) + 1;
        for (String candidate : known) {
            if (Math.abs(candidate.length() - name.length()) < least && name.length() <= EXCERPT) {
                int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
                if (distance < least) {
                    least = distance;
                    best = candidate;
                }
            }
        }
        return new BitloomException(
                BitloomException.Kind.NOT_FOUND, message + (best == null ? "" : " Did you mean \"" + best + "\"?"));
    }

    /** The start of a text that may be too long for a message. */
    public static String excerpt(String text) {
        return text.length() <= EXCERPT ? text : text.substring(0, text.offsetByCodePoints(EXCERPT, -1)) + "...";
    }

    private static int distance(String a, String b) {
        int[] costs = new int[b.length() + 1];
        Arrays.setAll(costs, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replace, 1 + Math.min(diagonal, costs[j - 1]));
            }
        }
        return costs[b.length()];
    }
}
