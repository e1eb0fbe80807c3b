package dev.bitloom.query.internal.exec.scan;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.rowgroup.ChunkStatistics;
import dev.bitloom.internal.rowgroup.RowGroupReader;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.Comparisons;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Skips a row group if its Bloom filter, or the full bounds of a text or a wide integer, exclude the constants that a
 * condition asks for.
 */
final class LookupPruning {
    // With more values than this, a Bloom filter seldom rejects them all.
    private static final int MAX_PROBES = 256;

    private LookupPruning() {}

    private static boolean excludes(Expr condition, Predicate<Expr> term) {
        return switch (condition.form()) {
            case AND -> condition.arguments().stream().anyMatch(part -> excludes(part, term));
            case OR -> condition.arguments().stream().allMatch(part -> excludes(part, term));
            case CALL ->
                condition.arguments().size() == 2
                        && condition.argument(0).bare().isColumn()
                        && condition.argument(1).isConstant()
                        && !condition.argument(1).isNull()
                        && term.test(condition);
            default -> false;
        };
    }

    private static int column(Expr term) {
        return term.argument(0).bare().index();
    }

    private static int outcomes(Expr term) {
        return term.isCall("in") ? Comparisons.EQUAL : Comparisons.outcomes(term);
    }

    /** Whether the row group is known not to have the values that a condition asks for. */
    static boolean findNothing(Expr condition, RowGroupReader reader) {
        return excludes(
                condition,
                term -> outcomes(term) == Comparisons.EQUAL
                        && term.argument(1).value().size <= MAX_PROBES
                        && !reader.mayContain(column(term), term.argument(1).value()));
    }

    /** Whether the bounds of strings or of wide integers leave no row for which a condition is true. */
    static boolean areOutOfBounds(Expr condition, ScanCursor at) {
        return excludes(condition, term -> {
            Values constants = term.argument(1).value();
            int outcomes = outcomes(term);
            ChunkStatistics known = at.statistics(column(term));
            if (outcomes == 0) {
                return constants instanceof Bytes pattern && lacksPrefix(known, prefix(term, pattern));
            }
            for (int row = 0; row < constants.size; row++) {
                if (!known.onlyNulls() && mayCompare(known, outcomes, constants, row)) {
                    return false;
                }
            }
            return true;
        });
    }

    private static boolean mayCompare(ChunkStatistics known, int outcomes, Values constants, int row) {
        int low;
        int high;
        Values ends = known.ends();
        if (ends != null) {
            low = ends.compare(0, constants, row);
            high = ends.compare(1, constants, row);
        } else if (constants instanceof Bytes text) {
            // Equal first bytes leave the order open.
            low = known.min() > text.prefix(row) ? 1 : -1;
            high = known.max() < text.prefix(row) ? -1 : 1;
        } else {
            return true;
        }
        return ((outcomes & Comparisons.LESS) != 0 && low < 0)
                || ((outcomes & Comparisons.EQUAL) != 0 && low <= 0 && high >= 0)
                || ((outcomes & Comparisons.GREATER) != 0 && high > 0);
    }

    /** What every string that passes a test starts with. */
    private static byte[] prefix(Expr term, Bytes pattern) {
        byte[] text = pattern.bytes(0);
        int length = term.isCall("starts_with") || term.isCall("prefix") ? text.length : 0;
        while (term.isCall("like") && length < text.length && text[length] != '%' && text[length] != '_') {
            length++;
        }
        return Arrays.copyOf(text, length);
    }

    private static boolean lacksPrefix(ChunkStatistics known, byte[] prefix) {
        if (prefix.length == 0) {
            return false;
        }
        // No text has the byte 0xFF, so all that start with the prefix lie between these two.
        byte[] beyond = Arrays.copyOf(prefix, prefix.length + 1);
        beyond[prefix.length] = -1;
        Bytes range = new Bytes();
        range.append(prefix, 0, prefix.length);
        range.append(beyond, 0, beyond.length);
        return !mayCompare(known, Comparisons.GREATER | Comparisons.EQUAL, range, 0)
                || !mayCompare(known, Comparisons.LESS, range, 1);
    }
}
