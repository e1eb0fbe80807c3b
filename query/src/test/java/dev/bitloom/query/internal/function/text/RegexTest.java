package dev.bitloom.query.internal.function.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The quick matcher against RE2/J alone. */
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
    @Timeout(30)
    void givesUpOnBacktracking() {
        String source = "a*".repeat(30) + "b";
        assertNotNull(RegexAnalysis.forJdk(source));
        assertFalse(Regex.prepared(Pattern.compile(source)).test("a".repeat(5000), false));
    }
}
