package dev.bitloom.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Code that was written or compiled against a release still compiles and links. Never edit a release's list. */
public class ReleasedApiTest {
    @ParameterizedTest
    @ValueSource(strings = {"api-0.1.0.txt", "api-0.1.0-d11ec93.txt"})
    void keepsTheApiOfEachRelease(String list) throws IOException, IllegalAccessException {
        Map<String, Set<String>> released = read(list);
        assertTrue(released.containsKey("dev.bitloom.Bitloom"));
        List<String> breaks = new ArrayList<>();
        for (Map.Entry<String, Set<String>> type : released.entrySet()) {
            try {
                Class<?> current =
                        Class.forName(type.getKey(), false, getClass().getClassLoader());
                breaks(type.getValue(), ApiFacts.of(current)).forEach(text -> breaks.add(type.getKey() + " " + text));
            } catch (ClassNotFoundException e) {
                breaks.add(type.getKey() + " is gone");
            }
        }
        assertTrue(breaks.isEmpty(), () -> "The released API is broken:\n" + String.join("\n", breaks));
    }

    @Test
    void seesEachKindOfBreak() throws IllegalAccessException {
        assertEquals(
                List.of(
                        "has lost: is a java.io.Serializable",
                        "has lost: public java.util.List<String> generic()",
                        "has lost: public static final int LIMIT = 1",
                        "has lost: public void hidden()",
                        "has lost: public void safe()",
                        "has lost: subtypes may override fixed()",
                        "now demands: subtypes implement added()"),
                breaks(ApiFacts.of(Before.class), ApiFacts.of(After.class)));
        assertTrue(ApiFacts.of(Before.class).contains(ApiFacts.OPEN));
        assertFalse(ApiFacts.of(Closed.class).contains(ApiFacts.OPEN));
    }

    private static List<String> breaks(Set<String> before, Set<String> now) {
        List<String> breaks = new ArrayList<>();
        before.stream()
                .filter(fact -> !fact.startsWith(ApiFacts.DEMAND) && !now.contains(fact))
                .forEach(fact -> breaks.add("has lost: " + fact));
        now.stream()
                .filter(fact ->
                        fact.startsWith(ApiFacts.DEMAND) && before.contains(ApiFacts.OPEN) && !before.contains(fact))
                .forEach(fact -> breaks.add("now demands: " + fact));
        return breaks;
    }

    private static Map<String, Set<String>> read(String resource) throws IOException {
        Map<String, Set<String>> types = new LinkedHashMap<>();
        try (InputStream in = ReleasedApiTest.class.getResourceAsStream(resource)) {
            String type = "";
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\\R")) {
                if (line.startsWith(" ")) {
                    types.computeIfAbsent(type, name -> new TreeSet<>()).add(line.strip());
                } else {
                    type = line;
                }
            }
        }
        return types;
    }

    public abstract static class Before implements Serializable {
        public static final int LIMIT = 1;

        public abstract List<String> generic();

        public abstract void relaxed();

        public void hidden() {}

        public void safe() {}

        public void fixed() {}
    }

    public abstract static class After {
        public static final int LIMIT = 2;

        public abstract List<Object> generic();

        public void relaxed() {}

        protected void hidden() {}

        public void safe() throws IOException {}

        public final void fixed() {}

        public abstract void added();
    }

    public sealed interface Closed {
        record Only() implements Closed {}
    }
}
