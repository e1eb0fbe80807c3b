package dev.bitloom.query.internal.exec.join;

import dev.bitloom.query.internal.exec.rows.CarriedColumns;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.query.internal.expr.ValueRange;
import dev.bitloom.query.internal.plan.JoinKeys;
import dev.bitloom.query.internal.sql.JoinKind;
import dev.bitloom.table.DataType;
import java.util.List;

/**
 * A join as it runs: the rows of the build side are kept in a table, and those of the probe side are looked up in it.
 *
 * @param types of the columns of both sides, of which the left has the first {@code width}
 * @param build whose keys are the join's, and then the values of its ranges
 */
record JoinSides(
        JoinKind kind,
        boolean buildsLeft,
        int width,
        List<DataType> types,
        JoinKeys keys,
        RangeTerms ranges,
        CarriedColumns build) {
    int keyCount() {
        return keys.left().size();
    }

    List<Expr> probeKeys() {
        return buildsLeft ? keys.right() : keys.left();
    }

    List<DataType> probeTypes() {
        return buildsLeft ? types.subList(width, types.size()) : types.subList(0, width);
    }

    boolean isBuild(int column) {
        return column < width == buildsLeft;
    }

    /** A column's place in its own side. */
    int local(int column) {
        return column < width ? column : column - width;
    }

    /** Whether some probe rows are given without a match's columns. */
    boolean givesProbeAlone() {
        return kind == JoinKind.FULL || (kind != JoinKind.INNER && !buildsLeft);
    }

    /** Whether some build rows are given without a match's columns. Which ones is known only once all rows have probed. */
    boolean givesBuildAlone() {
        return kind == JoinKind.FULL || (kind != JoinKind.INNER && buildsLeft);
    }

    /** Whether a column comes from probe rows of which any may be left out, without changing the other rows of the join. */
    boolean passesOn(int column) {
        return !givesBuildAlone() && !isBuild(column);
    }

    /** Whether the probe side only decides which build rows are given. */
    boolean givesBuildOnly() {
        return !kind.pairs() && buildsLeft;
    }

    /**
     * For the rows that the join gives without a match's columns: whether it gives one that has a match, or one that
     * has none.
     */
    boolean gives(boolean matched) {
        return kind == JoinKind.MARK || matched == (kind == JoinKind.SEMI);
    }

    ValueProperties facts(int column, Relation probe) {
        if (kind == JoinKind.MARK && column == width) {
            return new ValueProperties(new ValueRange(0, 1), false, null);
        }
        ValueProperties own = isBuild(column) ? build.facts(local(column)) : probe.facts(local(column));
        boolean padded = kind == JoinKind.FULL || (kind == JoinKind.LEFT && column >= width);
        return new ValueProperties(own.range(), own.nullable() || padded, own.dictionary());
    }
}
