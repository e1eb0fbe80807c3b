package dev.bitloom.query.internal.scan;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.chunk.BytesChunk;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.IntChunk;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.PerEntry;
import dev.bitloom.query.internal.expr.Range;
import dev.bitloom.query.internal.function.Comparisons;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A condition on one string column. With a dictionary it is computed once for each entry, and then tests codes. */
final class OnText implements Condition {
    private final int column;
    private final Computed general;
    private final boolean coded;
    private final Map<Dictionary, Optional<Membership>> tests = new ConcurrentHashMap<>();

    OnText(int column, Expr expr, boolean coded) {
        this.column = column;
        this.general = new Computed(expr, false);
        this.coded = coded;
    }

    int column() {
        return column;
    }

    private @Nullable Membership testOf(BytesChunk chunk) {
        Dictionary dictionary = chunk.dictionary();
        if (dictionary == null) {
            return null;
        }
        Optional<Membership> known = tests.get(dictionary);
        return (known != null ? known : tests.computeIfAbsent(dictionary, this::tabulate)).orElse(null);
    }

    private Optional<Membership> tabulate(Dictionary dictionary) {
        Ints truth = (Ints) PerEntry.tabulate(expr(), dictionary);
        if (truth == null) {
            return Optional.empty();
        }
        int entries = truth.size - 1;
        List<Range> codes = new ArrayList<>();
        for (int code = 0; code < entries; code++) {
            if (truth.values[code] == 1 && !truth.isNull(code)) {
                codes.add(new Range(code, code));
            }
        }
        boolean nulls = truth.values[entries] == 1 && !truth.isNull(entries);
        return Optional.of(new Membership(Ranges.of(codes), nulls, new Range(0, Math.max(0, entries - 1))));
    }

    @Override
    public Verdict decide(Cursor at) {
        BytesChunk chunk = (BytesChunk) at.chunk(column);
        if (excludes(expr(), chunk)) {
            return Verdict.NONE;
        }
        Membership test = testOf(chunk);
        if (test == null) {
            return Verdict.SOME;
        }
        IntChunk codes = chunk.codes();
        return test.decide(chunk, test.ranges.covers(codes.min(), codes.max()));
    }

    /** Whether the first bytes of the chunk's least and greatest strings rule out a comparison with a constant. */
    private static boolean excludes(Expr condition, BytesChunk chunk) {
        if (condition.form() == Expr.Form.AND) {
            return condition.arguments().stream().anyMatch(term -> excludes(term, chunk));
        }
        int outcomes = Comparisons.outcomes(condition);
        if (outcomes == 0
                || !condition.argument(0).isColumn()
                || !condition.argument(1).isConstant()) {
            return false;
        }
        long prefix = ((Bytes) condition.argument(1).value()).prefix(0);
        return (prefix < chunk.minPrefix() && (outcomes & Comparisons.GREATER) == 0)
                || (prefix > chunk.maxPrefix() && (outcomes & Comparisons.LESS) == 0);
    }

    @Override
    public void apply(Cursor at, long[] selection) {
        BytesChunk chunk = (BytesChunk) at.chunk(column);
        Membership test = testOf(chunk);
        if (test == null) {
            general.apply(at, selection);
        } else {
            test.withNulls(at, chunk, selection, () -> test.filter(at, chunk.codes(), selection));
        }
    }

    @Override
    public int cost() {
        return coded ? 3 : general.cost();
    }

    @Override
    public Expr expr() {
        return general.expr();
    }
}
