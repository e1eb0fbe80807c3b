package dev.bitloom.query.internal.exec.join;

import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.query.internal.exec.rows.Relation;
import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.FrameBuffers;
import dev.bitloom.query.internal.sql.JoinKind;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A block of a join: rows of a probe block beside rows of the build side. Either may be absent, and then is null. */
final class PairFrame extends EvaluationFrame {
    final int[] probeRows = new int[BLOCK + Values.SLACK];
    final int[] buildRows = new int[BLOCK + Values.SLACK];
    final Ints marks = new Ints();

    private final JoinSides sides;
    private final BuildColumns build;
    private final Relation probing;
    private final FrameBuffers columns;
    private final FrameBuffers codes = new FrameBuffers(_ -> new Ints());
    private final Ints spare = new Ints();
    private final int[] chosen = new int[BLOCK + Values.SLACK];
    private @Nullable EvaluationFrame probe;
    private boolean withBuilt;
    private boolean repeats;

    PairFrame(JoinSides sides, BuildColumns build, Relation probing) {
        this.sides = sides;
        this.build = build;
        this.probing = probing;
        columns = new FrameBuffers(index -> Values.of(sides.types().get(index)));
    }

    /** The probe rows ascend, strictly unless it {@code repeats} some. */
    PairFrame show(@Nullable EvaluationFrame block, boolean paired, boolean repeating, int count) {
        probe = block;
        withBuilt = paired;
        repeats = repeating;
        begin(count);
        return this;
    }

    private boolean isMark(int index) {
        return sides.kind() == JoinKind.MARK && index == sides.width() && (probe == null || !withBuilt);
    }

    /** The probe block, if the column belongs to the probe side and this block has exactly that block's rows. */
    private @Nullable EvaluationFrame whole(int index) {
        return probe != null && !repeats && rows() == probe.rows() && !sides.isBuild(index) && !isMark(index)
                ? probe
                : null;
    }

    @Override
    public Values column(int index) {
        EvaluationFrame whole = whole(index);
        if (isMark(index) || whole != null) {
            return whole == null ? marks : whole.column(sides.local(index));
        }
        if (columns.claim(index, this)) {
            read(index, sides.isBuild(index) ? buildRows : probeRows, rows(), columns.buffer(index));
        }
        return columns.buffer(index);
    }

    @Override
    public void gather(int index, int[] positions, int count, Values out) {
        if (isMark(index) || columns.holds(index, this)) {
            super.gather(index, positions, count, out);
            return;
        }
        int[] rows = sides.isBuild(index) ? buildRows : probeRows;
        for (int i = 0; i < count; i++) {
            chosen[i] = rows[positions[i]];
        }
        read(index, chosen, count, out);
    }

    private void read(int index, int[] rows, int count, Values out) {
        if (sides.isBuild(index) && withBuilt) {
            build.read(sides.local(index), rows, count, out, spare);
        } else if (sides.isBuild(index) || probe == null) {
            nulls(count, out);
        } else if (repeats) {
            out.pick(probe.column(sides.local(index)), rows, count);
        } else {
            probe.gather(sides.local(index), rows, count, out);
        }
    }

    private static void nulls(int count, Values out) {
        out.clear();
        if (out instanceof Ints ints) {
            Arrays.fill(ints.resetWithin(count, 0, 0), 0, count, 0);
            Arrays.fill(ints.validity, 0);
            ints.hasNulls = true;
        }
        while (out.size < count) {
            out.appendNull();
        }
    }

    @Override
    public @Nullable Dictionary dictionary(int index) {
        int local = sides.local(index);
        return isMark(index)
                ? null
                : sides.isBuild(index)
                        ? build.dictionary(local)
                        : probe == null ? probing.facts(local).dictionary() : probe.dictionary(local);
    }

    @Override
    public Ints codes(int index) {
        EvaluationFrame whole = whole(index);
        if (whole != null) {
            return whole.codes(sides.local(index));
        }
        Ints out = (Ints) codes.buffer(index);
        if (codes.claim(index, this)) {
            if (sides.isBuild(index) && withBuilt) {
                build.codes(sides.local(index), buildRows, rows(), out);
            } else if (sides.isBuild(index) || probe == null) {
                nulls(rows(), out);
            } else {
                out.gather(probe.codes(sides.local(index)), probeRows, rows());
            }
        }
        return out;
    }
}
