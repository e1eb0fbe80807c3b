package dev.bitloom.query.internal.function.text;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.bitloom.query.internal.run.QueryRun;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A compiled regular expression. RE2/J defines it and bounds its time, but the JDK's matcher is many times faster on
 * ordinary text. So a pattern that means the same to both is tried there first, for a limited number of steps.
 */
final class Regex {
    private static final int STEPS_PER_CHARACTER = 32;
    private static final int STEPS_PER_CHECKPOINT = 1024;
    private static final int BRIEF_WORK = 1 << 18;

    private final Pattern linear;
    // True also if it is not known.
    private final boolean matchesEmpty;
    private final java.util.regex.@Nullable Pattern quick;

    private Regex(Pattern linear, @Nullable String translated) {
        this.linear = linear;
        matchesEmpty = translated == null || linear.matcher("").find();
        quick = translated == null ? null : java.util.regex.Pattern.compile(translated);
    }

    /** For a pattern that will meet many texts. */
    static Regex prepared(Pattern pattern) {
        return new Regex(pattern, pattern.flags() == 0 ? RegexAnalysis.forJdk(pattern.pattern()) : null);
    }

    static Regex once(Pattern pattern) {
        return new Regex(pattern, null);
    }

    /** Whether the text holds a match or, with {@code whole}, is one. */
    boolean test(String text, boolean whole) {
        try {
            if (quick != null) {
                java.util.regex.Matcher matcher = quick.matcher(new Metered(text, true));
                return whole ? matcher.matches() : matcher.find();
            }
        } catch (GiveUp slow) {
            // RE2/J answers below.
        }
        return whole ? linearMatcher(text).matches() : linearMatcher(text).find();
    }

    /** The start and end of each group of the first match from a position on, with -1 for an unused group; or null. */
    int @Nullable [] find(String text, int from) {
        if (text.isEmpty() && !matchesEmpty) {
            return null;
        }
        try {
            if (quick != null) {
                java.util.regex.Matcher matcher = quick.matcher(new Metered(text, true));
                return matcher.find(from) ? groups(matcher::start, matcher::end) : null;
            }
        } catch (GiveUp slow) {
            // RE2/J answers below.
        }
        Matcher matcher = linearMatcher(text);
        return matcher.find(from) ? groups(matcher::start, matcher::end) : null;
    }

    // RE2/J searches a plain string faster, so only a match that may take long is watched.
    private Matcher linearMatcher(String text) {
        boolean brief = (long) text.length() * linear.pattern().length() < BRIEF_WORK;
        return linear.matcher(brief ? text : new Metered(text, false));
    }

    private int[] groups(IntUnaryOperator start, IntUnaryOperator end) {
        int[] bounds = new int[2 * linear.groupCount() + 2];
        for (int i = 0; i < bounds.length; i += 2) {
            bounds[i] = start.applyAsInt(i / 2);
            bounds[i + 1] = end.applyAsInt(i / 2);
        }
        return bounds;
    }

    private static final class GiveUp extends RuntimeException {
        GiveUp() {
            super(null, null, false, false);
        }
    }

    /**
     * A text that stops its reader when the query is cancelled. If limited, it also gives up after too many steps, and
     * at a surrogate, on which the JDK's matcher recurses.
     */
    private static final class Metered implements CharSequence {
        private final String text;
        private final boolean limited;
        private long steps;

        Metered(String text, boolean limited) {
            this.limited = limited;
            this.text = text;
            steps = STEPS_PER_CHARACTER * (text.length() + 8L);
        }

        @Override
        public char charAt(int index) {
            char c = text.charAt(index);
            if ((--steps & (STEPS_PER_CHECKPOINT - 1)) == 0) {
                QueryRun.checkpointCurrent();
            }
            if (limited && (steps < 0 || Character.isSurrogate(c))) {
                throw new GiveUp();
            }
            return c;
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
