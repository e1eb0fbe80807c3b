package dev.bitloom.internal.chunk;

import dev.bitloom.internal.batch.Bytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A test of strings that takes one byte at a time and remembers one number, so that compressed text can take a whole
 * token in a step. Immutable.
 */
public final class TextAutomaton {
    /** States below this are verdicts that no further byte changes: 0 for no and 1 for yes. */
    public static final int OPEN = 2;
    /** The most bytes of a constant or pattern, which keeps a state within a byte. */
    public static final int MAX_LENGTH = 120;

    private static final int BYTES = 256;
    private static final int LANES = 4;

    private final byte[] next;
    private final byte[] accepts;
    private int start = OPEN;
    private boolean searches;

    private TextAutomaton(int length) {
        accepts = new byte[OPEN + length + 1];
        next = new byte[accepts.length * BYTES];
        accepts[1] = 1;
        fill(1, 0, BYTES, 1);
    }

    /**
     * An automaton from its table, which has the two verdicts as its first states and at most {@link #MAX_LENGTH} in all.
     *
     * @param steps for each state, the state after each byte
     */
    public static TextAutomaton of(byte[][] steps, boolean[] accepting, int start, boolean searches) {
        TextAutomaton automaton = new TextAutomaton(steps.length);
        for (int state = OPEN; state < steps.length; state++) {
            System.arraycopy(steps[state], 0, automaton.next, state * BYTES, BYTES);
            automaton.accepts[state] = (byte) (accepting[state] ? 1 : 0);
        }
        automaton.start = start;
        automaton.searches = searches;
        return automaton;
    }

    private void fill(int state, int from, int to, int target) {
        Arrays.fill(next, state * BYTES + from, state * BYTES + to, (byte) target);
    }

    /** Accepts the strings that stand in one of the given orders to a constant. Null if that is too long. */
    public static @Nullable TextAutomaton comparing(byte[] constant, boolean less, boolean equal, boolean greater) {
        if (constant.length > MAX_LENGTH) {
            return null;
        }
        TextAutomaton automaton = new TextAutomaton(constant.length);
        int state = OPEN;
        for (byte expected : constant) {
            automaton.fill(state, 0, expected & 0xFF, less ? 1 : 0);
            automaton.fill(state, expected & 0xFF, BYTES, greater ? 1 : 0);
            automaton.next[state * BYTES + (expected & 0xFF)] = (byte) (state + 1);
            automaton.accepts[state++] = (byte) (less ? 1 : 0);
        }
        automaton.fill(state, 0, BYTES, greater ? 1 : 0);
        automaton.accepts[state] = (byte) (equal ? 1 : 0);
        return automaton;
    }

    /**
     * Accepts the strings that start with the first piece, end with the last, and hold the others in order between
     * them. Null if the pieces are too long.
     */
    public static @Nullable TextAutomaton holding(byte[][] pieces) {
        int length = Arrays.stream(pieces).mapToInt(piece -> piece.length).sum();
        if (pieces.length == 1 || length > MAX_LENGTH) {
            return pieces.length == 1 ? comparing(pieces[0], false, true, false) : null;
        }
        TextAutomaton automaton = new TextAutomaton(length);
        int state = OPEN;
        for (byte expected : pieces[0]) {
            automaton.next[state * BYTES + (expected & 0xFF)] = (byte) ++state;
        }
        for (int i = 1; i < pieces.length; state += pieces[i++].length) {
            automaton.search(state, pieces[i]);
        }
        automaton.accepts[state] = 1;
        automaton.searches = pieces[0].length == 0;
        if (pieces[pieces.length - 1].length == 0) {
            automaton.settleAt(state);
        }
        return automaton;
    }

    /** Knuth, Morris and Pratt's search. A later piece overwrites the ways on from the state of a full match. */
    private void search(int first, byte[] piece) {
        fill(first, 0, BYTES, first);
        for (int i = 0, fallback = first; i < piece.length; i++) {
            int step = (first + i) * BYTES + (piece[i] & 0xFF);
            fallback = i == 0 ? first : next[step];
            next[step] = (byte) (first + i + 1);
            System.arraycopy(next, fallback * BYTES, next, (first + i + 1) * BYTES, BYTES);
        }
    }

    private void settleAt(int state) {
        for (int i = 0; i < next.length; i++) {
            next[i] = next[i] == state ? 1 : next[i];
        }
        start = start == state ? 1 : start;
    }

    public int states() {
        return accepts.length;
    }

    /** Whether it reads most strings to their end. If not, the first few bytes settle most. */
    public boolean searches() {
        return searches;
    }

    public int start() {
        return start;
    }

    /** The state after a range of bytes. */
    public int run(int from, byte[] data, int first, int end) {
        int state = from;
        for (int at = first; at < end && state >= OPEN; at++) {
            state = next[state * BYTES + (data[at] & 0xFF)];
        }
        return state;
    }

    /** Writes the verdict on each string. */
    public void test(Bytes text, long[] verdicts) {
        int[] rows = {0, 1, 2, 3};
        int[] states = {start, start, start, start};
        int[] places = Arrays.copyOf(text.starts, LANES);
        int taken = Math.min(LANES, text.size);
        while (searches && taken + LANES <= text.size) {
            int steps = Integer.MAX_VALUE;
            for (int lane = 0; lane < LANES; lane++) {
                steps = Math.min(steps, text.ends[rows[lane]] - places[lane]);
            }
            stepTogether(text.data, places, states, steps);
            for (int lane = 0; lane < LANES; lane++) {
                places[lane] += steps;
                if (places[lane] == text.ends[rows[lane]] || states[lane] < OPEN) {
                    verdicts[rows[lane]] = accepts[states[lane]];
                    rows[lane] = taken;
                    states[lane] = start;
                    places[lane] = text.starts[taken++];
                }
            }
        }
        for (int lane = 0; lane < Math.min(LANES, text.size); lane++) {
            verdicts[rows[lane]] = accepts[run(states[lane], text.data, places[lane], text.ends[rows[lane]])];
        }
        for (int row = taken; row < text.size; row++) {
            verdicts[row] = accepts[run(start, text.data, text.starts[row], text.ends[row])];
        }
    }

    /** Each step waits for the one before, so four strings take hardly longer than one. */
    private void stepTogether(byte[] data, int[] places, int[] states, int steps) {
        int a = states[0];
        int b = states[1];
        int c = states[2];
        int d = states[3];
        for (int i = 0; i < steps; i++) {
            a = next[a * BYTES + (data[places[0] + i] & 0xFF)];
            b = next[b * BYTES + (data[places[1] + i] & 0xFF)];
            c = next[c * BYTES + (data[places[2] + i] & 0xFF)];
            d = next[d * BYTES + (data[places[3] + i] & 0xFF)];
        }
        states[0] = a;
        states[1] = b;
        states[2] = c;
        states[3] = d;
    }

    /** One if a string that ends in this state passes, else zero. */
    public int verdict(int state) {
        return accepts[state];
    }
}
