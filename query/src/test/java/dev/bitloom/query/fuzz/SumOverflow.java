package dev.bitloom.query.fuzz;

import java.math.BigInteger;
import java.util.List;

/**
 * Judges an overflow in a sum that only one engine reports, by adding the values without a limit. The order of the additions
 * decides whether a partial sum overflows, but a total that does not fit must always be an error.
 */
final class SumOverflow {
    private static final BigInteger HUGEINT_LIMIT = BigInteger.ONE.shiftLeft(127);
    private static final BigInteger DECIMAL_LIMIT = BigInteger.TEN.pow(38);

    private boolean partialCanOverflow;
    private boolean totalOverflows;

    SumOverflow(Oracle oracle, RandomQuery query) {
        for (String sql : query.summands()) {
            Oracle.Answer groups = oracle.duckDb(sql);
            for (List<String> group : groups.rows()) {
                add(group.getFirst(), groups.types().getFirst().startsWith("DECIMAL") ? DECIMAL_LIMIT : HUGEINT_LIMIT);
            }
        }
    }

    private void add(String list, BigInteger limit) {
        BigInteger positive = BigInteger.ZERO;
        BigInteger negative = BigInteger.ZERO;
        for (String item :
                list == null ? new String[0] : list.replaceAll("[\\[\\].]", "").split(", ")) {
            BigInteger value = item.equals("NULL") ? BigInteger.ZERO : new BigInteger(item);
            positive = positive.add(value.max(BigInteger.ZERO));
            negative = negative.add(value.min(BigInteger.ZERO));
        }
        partialCanOverflow |= !fits(positive, limit) || !fits(negative, limit);
        totalOverflows |= !fits(positive.add(negative), limit);
    }

    private static boolean fits(BigInteger sum, BigInteger limit) {
        return sum.compareTo(limit) < 0 && sum.compareTo(limit.negate()) >= 0;
    }

    /** Whether Bitloom is right to fail where DuckDB answers. */
    boolean allowsFailure() {
        return partialCanOverflow;
    }

    /** Whether Bitloom is right to answer where DuckDB fails. */
    boolean allowsAnswer() {
        return partialCanOverflow && !totalOverflows;
    }
}
