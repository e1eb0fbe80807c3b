package dev.bitloom.query.internal.function.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.chunk.TextAutomaton;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The quick matcher and the automata against RE2/J alone. */
class RegexTest {
    private static final String[] PARTS =
            ("a a b b / - . . \\. \\d \\w \\s \\S \\W \\b é 😀 ^ $ ( ( ) ) (?: | | ? ? * * + + {2} {0,1} {1,} {,2}"
                            + " {01} { } [ab] [^a] [^/] [a-c] [-a] [a-] [\\d-z] [a&&b] []a] [[:digit:]] [\\]\\w] [^\\W] [ ] (a) (a|) (a?) (b*)")
                    .split(" ");
    private static final String[] LETTERS = {
        "a", "a", "b", "c", "/", "-", ".", "1", " ", "\n", "\r", "\u000b", "é", "😀", "&", "]"
    };

    private static String draw(SplittableRandom random, String[] parts, int most) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(most + 1); i > 0; i--) {
            text.append(parts[random.nextInt(parts.length)]);
        }
        return text.toString();
    }

    @Test
    void findsWhatRe2jFinds() {
        SplittableRandom random = new SplittableRandom(1);
        int translated = 0;
        for (int i = 0; i < Integer.getInteger("bitloom.patterns", 30_000); i++) {
            String source = draw(random, PARTS, 7);
            Pattern pattern;
            try {
                pattern = Pattern.compile(source);
            } catch (PatternSyntaxException invalid) {
                continue;
            }
            if (RegexAnalysis.forJdk(source) == null) {
                continue;
            }
            translated++;
            Regex expected = Regex.once(pattern);
            Regex actual = Regex.prepared(pattern);
            for (int j = 0; j < 12; j++) {
                String text = draw(random, LETTERS, 6);
                int from = j % 3 > 0 || text.isEmpty() ? 0 : text.offsetByCodePoints(0, 1);
                String message = source + " on " + text;
                assertArrayEquals(expected.find(text, from), actual.find(text, from), message);
                assertEquals(expected.test(text, j % 2 == 0), actual.test(text, j % 2 == 0), message);
            }
        }
        assertTrue(translated > 5000, translated + " patterns");
    }

    @Test
    void acceptsWhatRe2jMatches() {
        SplittableRandom random = new SplittableRandom(2);
        String[] parts = Stream.concat(Stream.of(PARTS), Stream.of("k", "S", "[^k]", "[r-t]", "{2,3}", "[é]"))
                .toArray(String[]::new);
        String[] letters = Stream.concat(Stream.of(LETTERS), Stream.of("A", "K", "s", "\u212A", "\u017F"))
                .toArray(String[]::new);
        int built = 0;
        for (int i = 0; i < Integer.getInteger("bitloom.patterns", 30_000) / 3; i++) {
            String source = (i % 7 == 0 ? "(?i)" : "") + draw(random, parts, 7);
            Pattern pattern;
            try {
                pattern = Pattern.compile(source, i % 5 == 0 ? Pattern.DOTALL | Pattern.CASE_INSENSITIVE : 0);
            } catch (PatternSyntaxException invalid) {
                continue;
            }
            boolean whole = i % 2 == 0;
            if (RegexGraph.of(pattern) instanceof RegexGraph graph
                    && RegexAutomaton.of(graph, whole) instanceof TextAutomaton automaton) {
                built++;
                Bytes texts = new Bytes();
                for (int j = random.nextInt(60); j >= 0; j--) {
                    texts.append(draw(random, letters, 5));
                }
                long[] verdicts = new long[texts.size];
                automaton.test(texts, verdicts);
                for (int row = 0; row < texts.size; row++) {
                    assertEquals(
                            Regex.once(pattern).test(texts.string(row), whole),
                            verdicts[row] == 1,
                            source + " on " + texts.string(row));
                }
            }
        }
        assertTrue(built > 2000, built + " patterns");
    }

    @Test
    @Timeout(30)
    void givesUpOnBacktracking() {
        String source = "a*".repeat(30) + "b";
        assertNotNull(RegexAnalysis.forJdk(source));
        assertFalse(Regex.prepared(Pattern.compile(source)).test("a".repeat(5000), false));
    }
}
