package dev.bitloom.query.internal.function.text;

import dev.bitloom.internal.batch.Bitmaps;
import dev.bitloom.internal.chunk.TextAutomaton;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a {@link TextAutomaton} of a {@link RegexGraph}: each state stands for a set of the graph's nodes. */
final class RegexAutomaton {
    private static final int BYTES = 256;

    private final RegexGraph graph;
    private final boolean whole;
    private final Map<BitSet, Integer> numbers = new HashMap<>();
    private final List<BitSet> states = new ArrayList<>();

    private RegexAutomaton(RegexGraph graph, boolean whole) {
        this.graph = graph;
        this.whole = whole;
    }

    /** Accepts the strings that hold a match or, with {@code whole}, are one. Null if that takes too many states. */
    static @Nullable TextAutomaton of(RegexGraph graph, boolean whole) {
        return new RegexAutomaton(graph, whole).build();
    }

    private @Nullable TextAutomaton build() {
        BitSet restart = whole ? new BitSet() : reached(graph.start(), false, false, new BitSet());
        states.addAll(List.of(new BitSet(), new BitSet()));
        BitSet first = reached(graph.start(), true, false, new BitSet());
        // The first state is never shared, since only there can the text start and end at once.
        states.add(first);
        int[] alike = firstOfClass();
        byte[][] steps = new byte[TextAutomaton.MAX_LENGTH][];
        boolean[] accepting = new boolean[steps.length];
        for (int state = TextAutomaton.OPEN; state < states.size(); state++) {
            if (states.size() > steps.length) {
                return null;
            }
            BitSet last = new BitSet();
            for (int node : Bitmaps.positions(states.get(state))) {
                reached(node, state == TextAutomaton.OPEN, true, last);
            }
            accepting[state] = last.get(RegexGraph.MATCH);
            steps[state] = new byte[BYTES];
            for (int b = 0; b < BYTES; b++) {
                steps[state][b] =
                        alike[b] < b ? steps[state][alike[b]] : (byte) number(after(states.get(state), b, restart));
            }
        }
        int start = !whole && first.get(RegexGraph.MATCH) ? 1 : TextAutomaton.OPEN;
        return TextAutomaton.of(
                Arrays.copyOf(steps, states.size()),
                accepting,
                start,
                !waiting(restart).isEmpty());
    }

    /** For each byte, the least one that no node tells apart from it. */
    private int[] firstOfClass() {
        List<BitSet> sets =
                graph.nodes.stream().map(RegexGraph.Node::bytes).distinct().toList();
        Map<BitSet, Integer> firsts = new HashMap<>();
        int[] alike = new int[BYTES];
        for (int b = 0; b < BYTES; b++) {
            BitSet holders = new BitSet();
            for (int i = 0; i < sets.size(); i++) {
                holders.set(i, sets.get(i).get(b));
            }
            alike[b] = Objects.requireNonNullElse(firsts.putIfAbsent(holders, b), b);
        }
        return alike;
    }

    private BitSet after(BitSet nodes, int b, BitSet restart) {
        BitSet next = (BitSet) restart.clone();
        for (int i = nodes.nextSetBit(0); i >= 0; i = nodes.nextSetBit(i + 1)) {
            if (graph.nodes.get(i).bytes().get(b)) {
                reached(graph.nodes.get(i).next(), false, false, next);
            }
        }
        return waiting(next);
    }

    /** Adds the nodes that can be reached from one without a byte. */
    private BitSet reached(int from, boolean atStart, boolean atEnd, BitSet nodes) {
        if (!nodes.get(from)) {
            nodes.set(from);
            RegexGraph.Node node = graph.nodes.get(from);
            boolean passes = switch (node.kind()) {
                case BYTE -> false;
                case FORK -> true;
                case TEXT_START -> atStart;
                case TEXT_END -> atEnd;
            };
            if (passes) {
                reached(node.next(), atStart, atEnd, nodes);
                reached(node.other(), atStart, atEnd, nodes);
            }
        }
        return nodes;
    }

    /** Those of the nodes that wait for a byte or for the end. */
    private BitSet waiting(BitSet nodes) {
        BitSet waiting = new BitSet();
        for (int i = nodes.nextSetBit(0); i >= 0; i = nodes.nextSetBit(i + 1)) {
            RegexGraph.Kind kind = graph.nodes.get(i).kind();
            waiting.set(i, kind == RegexGraph.Kind.BYTE || kind == RegexGraph.Kind.TEXT_END);
        }
        return waiting;
    }

    private int number(BitSet nodes) {
        if (nodes.isEmpty() || (!whole && nodes.get(RegexGraph.MATCH))) {
            return nodes.isEmpty() ? 0 : 1;
        }
        return numbers.computeIfAbsent(nodes, _ -> states.add(nodes) ? states.size() - 1 : 0);
    }
}
