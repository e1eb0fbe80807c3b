package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.sql.JoinKind;
import org.jspecify.annotations.Nullable;

/**
 * A join whose build side is in memory. Its morsels are those of the probe side. If the join also gives build rows by
 * themselves, as an outer join does with those that have no match, stretches of these follow as further morsels.
 */
final class JoinedRows implements Relation {
    private final JoinSides sides;
    private final BuildSide build;
    private final MatchedRows matched;
    private final Relation probe;
    private final QueryRun run;
    private int probeMorsels;

    JoinedRows(JoinSides sides, BuildSide build, Relation probe, QueryRun run) {
        this.sides = sides;
        this.build = build;
        this.probe = probe;
        this.run = run;
        probeMorsels = probe.morsels();
        matched = new MatchedRows(sides.givesBuildAlone() ? build.rows() : 0, probeMorsels);
    }

    /** If the join gives only build rows, as a semi join that builds on its left does, probes now, on all threads. */
    JoinedRows probeAhead() {
        if (sides.givesBuildOnly()) {
            probe.share(run, null, this::reader);
            probeMorsels = 0;
        }
        return this;
    }

    @Override
    public int morsels() {
        return probeMorsels + Math.ceilDiv(matched.flags.length, JoinProbe.STRETCH);
    }

    @Override
    public ValueProperties facts(int column) {
        ValueProperties facts = sides.facts(column, probe);
        return isOfBuild(column) && build.columns.unified(sides.local(column)) instanceof Dictionary own
                ? facts.with(own)
                : facts;
    }

    private boolean isOfBuild(int column) {
        return sides.isBuild(column) && !(sides.kind() == JoinKind.MARK && column == sides.width());
    }

    @Override
    public long estimateRows() {
        return probeMorsels == 0 ? build.rows() : probe.estimateRows();
    }

    @Override
    public boolean isBuffered() {
        return probeMorsels > 0 && probe.isBuffered();
    }

    @Override
    public void mergeDictionaries(int column) {
        if (probeMorsels == 0) {
            return;
        }
        if (!sides.isBuild(column) && (sides.kind().pairs() || column < sides.width())) {
            probe.mergeDictionaries(sides.local(column));
        } else if (isOfBuild(column) && (build.table.starts != null || probe.estimateRows() > 2L * build.rows())) {
            build.columns.unify(sides.local(column), run);
        }
    }

    // The join may drop any row, so no number of the probe side's rows is sure to be enough.
    @Override
    public int @Nullable [] bestFirst(int column, boolean descending, boolean nullsFirst, long count) {
        return sides.passesOn(column)
                ? probe.bestFirst(sides.local(column), descending, nullsFirst, Long.MAX_VALUE)
                : null;
    }

    @Override
    public JoinProbe reader() {
        return new JoinProbe(sides, build, matched, probe, probeMorsels, run);
    }
}
