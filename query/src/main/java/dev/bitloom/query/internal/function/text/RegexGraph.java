package dev.bitloom.query.internal.function.text;

import com.google.re2j.Pattern;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * A valid regular expression as Thompson's graph over the bytes of UTF-8. RE2/J is asked which characters each class has,
 * so only the structure is read here. Patterns with word boundaries, flags within them or classes of characters beyond ASCII
 * have no graph.
 */
final class RegexGraph {
    /** The node that is reached after a match. */
    static final int MATCH = 0;

    private static final int MAX_NODES = 1000;
    private static final int ASCII = 128;
    // Unicode folds these two to the letters k and s, and no others to ASCII.
    private static final List<String> FOLDED = List.of("\u212A", "\u017F");

    enum Kind {
        /** Takes one of its bytes. */
        BYTE,
        /** Leads to both of its successors. */
        FORK,
        TEXT_START,
        TEXT_END
    }

    record Node(Kind kind, BitSet bytes, int next, int other) {}

    /** A part of the pattern, which adds its nodes in front of a given one and returns the first. */
    private interface Part {
        int before(int next);
    }

    final List<Node> nodes = new ArrayList<>();

    private final List<String> tokens = new ArrayList<>();
    private final int flags;
    private int at;
    private int start;
    private boolean supported = true;

    private RegexGraph(int flags) {
        this.flags = flags;
    }

    /** The graph of a match from the first byte on, or null. */
    static @Nullable RegexGraph of(Pattern pattern) {
        boolean folds = pattern.pattern().startsWith("(?i)");
        String source = pattern.pattern().substring(folds ? "(?i)".length() : 0);
        if (source.length() > MAX_NODES || RegexAnalysis.HARD.matcher(source).find()) {
            return null;
        }
        RegexGraph graph = new RegexGraph(pattern.flags() | (folds ? Pattern.CASE_INSENSITIVE : 0));
        for (Matcher token = RegexAnalysis.TOKEN.matcher(source); token.find(); ) {
            graph.tokens.add(token.group());
        }
        graph.add(Kind.BYTE, new BitSet(), MATCH, MATCH);
        graph.start = graph.alternatives().before(MATCH);
        return graph.supported && graph.at == graph.tokens.size() ? graph : null;
    }

    int start() {
        return start;
    }

    private int add(Kind kind, BitSet bytes, int next, int other) {
        supported &= nodes.size() < MAX_NODES;
        nodes.add(new Node(kind, bytes, next, other));
        return nodes.size() - 1;
    }

    private int fork(int next, int other) {
        return add(Kind.FORK, new BitSet(), next, other);
    }

    private String peek() {
        return at < tokens.size() ? tokens.get(at) : "";
    }

    private boolean take(String token) {
        boolean found = peek().equals(token);
        at += found ? 1 : 0;
        return found;
    }

    private Part alternatives() {
        List<Part> sequence = new ArrayList<>();
        while (!peek().isEmpty() && !peek().equals("|") && !peek().equals(")")) {
            sequence.add(repeated(atom()));
        }
        Part first = next -> {
            int node = next;
            for (Part part : sequence.reversed()) {
                node = part.before(node);
            }
            return node;
        };
        return take("|") ? either(first, alternatives()) : first;
    }

    private Part either(Part one, Part other) {
        return next -> fork(one.before(next), other.before(next));
    }

    private Part repeated(Part part) {
        String count = peek();
        if (!RegexAnalysis.SHARED_COUNT.matcher(count).matches()) {
            return part;
        }
        at++;
        // Whether it prefers few rounds or many does not decide whether there is a match.
        take("?");
        String[] bounds = switch (count) {
            case "?" -> new String[] {"0", "1"};
            case "*" -> new String[] {"0", ""};
            case "+" -> new String[] {"1", ""};
            default -> count.substring(1, count.length() - 1).split(",", -1);
        };
        int least = Integer.parseInt(bounds[0]);
        String most = bounds[bounds.length - 1];
        return next -> {
            int node = most.isEmpty() ? loop(part, next) : next;
            for (int round = most.isEmpty() ? least : Integer.parseInt(most); round > 0 && supported; round--) {
                node = round > least ? fork(part.before(node), next) : part.before(node);
            }
            return node;
        };
    }

    private int loop(Part part, int next) {
        int loop = fork(next, next);
        nodes.set(loop, new Node(Kind.FORK, new BitSet(), supported ? part.before(loop) : next, next));
        return loop;
    }

    private Part atom() {
        String token = tokens.get(at++);
        if (token.equals("(")) {
            supported &= !take("?") || take(":");
            Part group = alternatives();
            supported &= take(")");
            return group;
        }
        if (token.equals("^") || token.equals("$")) {
            return next -> add(token.equals("^") ? Kind.TEXT_START : Kind.TEXT_END, new BitSet(), next, next);
        }
        boolean folds = (flags & Pattern.CASE_INSENSITIVE) != 0;
        boolean ascii = token.chars().allMatch(c -> c < ASCII);
        boolean single = token.codePointCount(0, token.length()) == 1;
        if ("?*+{".indexOf(token.charAt(0)) >= 0
                || token.equals("[")
                || token.matches("\\\\[ABCEbz]")
                || (!ascii && (!single || folds))) {
            supported = false;
            return next -> next;
        }
        return single && !token.equals(".") && !(folds && Character.isLetter(token.charAt(0)))
                ? literal(token)
                : oneOf(Pattern.compile(token, flags));
    }

    private Part literal(String text) {
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        return next -> {
            int node = next;
            for (int i = utf8.length - 1; i >= 0; i--) {
                node = add(Kind.BYTE, range(utf8[i] & 0xFF, utf8[i] & 0xFF), node, node);
            }
            return node;
        };
    }

    private static BitSet range(int first, int last) {
        BitSet bytes = new BitSet();
        bytes.set(first, last + 1);
        return bytes;
    }

    /** A class that is spelt in ASCII has all other characters or none, but for those that fold. */
    private Part oneOf(Pattern members) {
        boolean others = members.matches("\u00E9");
        BitSet first = others ? range(0xC0, 0xFF) : new BitSet();
        for (int c = 0; c < ASCII; c++) {
            first.set(c, members.matches(Character.toString(c)));
        }
        // Nothing starts with a byte that continues a character, so a way that leaves one of them behind ends there.
        Part continuation = next -> add(Kind.BYTE, range(0x80, 0xBF), next, next);
        Part part = next -> {
            int after = others ? loop(continuation, next) : next;
            return add(Kind.BYTE, first, after, after);
        };
        for (String folded : FOLDED) {
            supported &= !others || members.matches(folded);
            part = !others && members.matches(folded) ? either(part, literal(folded)) : part;
        }
        return part;
    }
}
