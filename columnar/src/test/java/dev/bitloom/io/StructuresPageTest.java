package dev.bitloom.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.bitloom.vec.FixedVec;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StructuresPageTest {
    @Test
    void everyExampleCompilesAndItsAssertionsHold(@TempDir Path directory) throws Exception {
        List<String> examples = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/structures.md")))
                .results()
                .map(match -> "{\n" + match.group(1) + "}\n")
                .toList();
        assertFalse(examples.isEmpty());
        Path source = Files.writeString(directory.resolve("Examples.java"), """
                import module java.base;
                import dev.bitloom.bits.*;
                import dev.bitloom.codes.*;
                import dev.bitloom.io.*;
                import dev.bitloom.vec.*;
                public class Examples { public static void run() throws Exception { %s } }
                """.formatted(String.join("", examples)));
        Path library = Path.of(FixedVec.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-cp", library.toString(), source.toString()));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {directory.toUri().toURL()}, getClass().getClassLoader())) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Examples").getMethod("run").invoke(null);
        }
    }
}
