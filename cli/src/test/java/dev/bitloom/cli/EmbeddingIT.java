package dev.bitloom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jars inside other people's programs: beside their libraries, as modules, and in a linked image. */
@Timeout(180)
class EmbeddingIT {
    private static final Path JAR = Path.of("target", "bitloom.jar");
    private static final Path MODULES = Path.of("target", "modules");
    private static final Path TOOLS = Path.of(System.getProperty("java.home"), "bin");
    private static final String ARROW_FLAGS =
            "--add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -XX:+UseSerialGC";

    private static final int FIRST_CLASSES = 2250;
    private static final int FIRST_GENERATED = 42;

    @TempDir
    Path folder;

    private String run(Path program, Object... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(program.toString()));
        for (Object argument : arguments) {
            command.addAll(argument instanceof String words ? List.of(words.split(" ")) : List.of(argument.toString()));
        }
        Path errors = folder.resolve("errors");
        Process process =
                new ProcessBuilder(command).redirectError(errors.toFile()).start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), out + Files.readString(errors));
        assertEquals(
                "",
                Files.readString(errors)
                        .replaceAll("(?i)warning: .*using incubat.*|1 warning", "")
                        .strip());
        return out.strip();
    }

    private static StringBuilder joined(Object... paths) {
        return new StringBuilder(
                Stream.of(paths).map(Object::toString).collect(Collectors.joining(File.pathSeparator)));
    }

    private Path compileModule(String requires, String body) throws Exception {
        Path classes = folder.resolve("classes");
        Path descriptor = Files.writeString(folder.resolve("module-info.java"), "module app { " + requires + " }");
        Path main = Files.writeString(folder.resolve("Main.java"), "package app; " + body);
        run(TOOLS.resolve("javac"), "-p", MODULES, "-d", classes, descriptor, main);
        return classes;
    }

    @Test
    void keepsOnlyItsApiAndTheNativeCodecsUnderTheirOwnNames() throws IOException {
        String allowed =
                "(META-INF/versions/\\d+/)?(dev/bitloom|org/apache/arrow|com/google/flatbuffers|com/github/luben/zstd|net/jpountz|com/aayushatharva/brotli4j)/.*";
        try (ZipFile jar = new ZipFile(JAR.toFile())) {
            assertEquals(
                    List.of(),
                    jar.stream()
                            .map(ZipEntry::getName)
                            .filter(name -> name.endsWith(".class") && !name.matches(allowed))
                            .toList());
        }
    }

    @Test
    void loadsFewClassesForAFirstQueryOnParquet() throws Exception {
        Path classes = folder.resolve("classes");
        Path source = Files.writeString(folder.resolve("First.java"), """
        public class First {
            public static void main(String[] args) throws Exception {
                try (var connection = java.sql.DriverManager.getConnection("jdbc:bitloom:");
                        var rows = connection.createStatement().executeQuery(
                                "SELECT origin, count(*) AS n, avg(delay) FROM '../examples/flights.parquet'"
                                        + " WHERE delay > 0 GROUP BY origin ORDER BY n DESC LIMIT 10")) {
                    while (rows.next()) {
                        rows.getObject(3);
                    }
                }
            }
        }
        """);
        run(TOOLS.resolve("javac"), "-d", classes, source);
        List<String> loaded = run(
                        TOOLS.resolve("java"),
                        "--add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED -Xlog:class+load -cp",
                        joined(JAR, classes),
                        "First")
                .lines()
                .toList();
        // Classes that are generated at run time cost the most, and their names end in an address.
        long generated = loaded.stream()
                .filter(line -> line.contains("/0x") && !line.contains("shared objects"))
                .count();
        assertTrue(loaded.size() <= 1.1 * FIRST_CLASSES, loaded.size() + " classes were loaded");
        assertTrue(generated <= 2 * FIRST_GENERATED, generated + " classes were generated");
    }

    @Test
    void worksBeforeAndAfterOlderVersionsOfItsLibraries() throws Exception {
        Path source = Files.writeString(folder.resolve("Host.java"), """
        import dev.bitloom.arrow.ArrowTables;
        import java.nio.file.Path;
        import org.apache.arrow.vector.types.pojo.Schema;

        public class Host {
            public static void main(String[] args) throws Exception {
                try (var db = dev.bitloom.Bitloom.open();
                        var allocator = new org.apache.arrow.memory.RootAllocator();
                        var root = ArrowTables.toRoot(db.load("t", Path.of(args[0])), allocator)) {
                    boolean json = Schema.fromJSON(root.getSchema().toJson()).equals(root.getSchema());
                    System.out.println(root.getRowCount() + " " + json);
                }
                io.netty.buffer.PooledByteBufAllocator.DEFAULT.directBuffer().release();
                System.out.println(com.fasterxml.jackson.core.json.PackageVersion.VERSION);
                System.out.println(io.netty.buffer.ByteBuf.class.getPackage().getImplementationVersion());
                System.out.println(org.slf4j.LoggerFactory.getILoggerFactory().getClass().getSimpleName());
            }
        }
        """);
        String neighbours = Path.of("target", "neighbours") + File.separator + "*";
        run(TOOLS.resolve("javac"), "-proc:none -cp", joined(JAR, neighbours), source);
        for (StringBuilder path : List.of(joined(folder, JAR, neighbours), joined(folder, neighbours, JAR))) {
            assertEquals(
                    List.of("100000 true", "2.12.7", "4.1.113.Final", "SimpleLoggerFactory"),
                    run(TOOLS.resolve("java"), ARROW_FLAGS, "-cp", path, "Host", Outcome.FLIGHTS)
                            .lines()
                            .toList());
        }
    }

    @Test
    void readsAndWritesParquetBehindAnIncompatibleHardwood() throws Exception {
        // These stand for a version of Hardwood whose internal classes have lost every method that Bitloom calls.
        Path thrift = Files.writeString(
                folder.resolve("ThriftCompactReader.java"),
                "package dev.hardwood.internal.thrift; public class ThriftCompactReader {}");
        Path writer = Files.writeString(
                folder.resolve("RowGroupBuffer.java"),
                "package dev.hardwood.internal.writer; public class RowGroupBuffer {}");
        Path host = Files.writeString(folder.resolve("Host.java"), """
        import dev.bitloom.Bitloom;
        import java.nio.file.Path;

        public class Host {
            public static void main(String[] args) {
                Bitloom.exportFile(Path.of(args[0]), Path.of(args[1]), dev.bitloom.file.WriteOptions.defaults());
                try (var db = Bitloom.open()) {
                    System.out.println(db.load("t", Path.of(args[1])).rowCount());
                }
                System.out.println(Host.class.getResource("/dev/hardwood/metadata/SchemaElement.class"));
            }
        }
        """);
        StringBuilder path = joined(folder, MODULES + File.separator + "*");
        run(TOOLS.resolve("javac"), "-proc:none -d", folder, "-cp", path, thrift, writer, host);
        assertEquals(
                List.of("100000", "null"),
                run(
                                TOOLS.resolve("java"),
                                ARROW_FLAGS,
                                "-Dslf4j.internal.verbosity=ERROR -cp",
                                path,
                                "Host",
                                Outcome.FLIGHTS,
                                folder.resolve("copy.parquet"))
                        .lines()
                        .toList());
    }

    @Test
    void linksAnImageOfAProgramThatUsesTheColumnarModule() throws Exception {
        Path classes = compileModule("requires dev.bitloom.columnar;", """
        import dev.bitloom.file.LoomFile;
        import dev.bitloom.table.*;

        public class Main {
            public static void main(String[] args) {
                var file = java.nio.file.Path.of(args[0]);
                long[] numbers = java.util.stream.LongStream.range(0, 100_000).toArray();
                var builder = Table.builder(Schema.of(new Column("n", DataType.INT64)));
                LoomFile.write(builder.addColumns(numbers).build(), file);
                System.out.println(LoomFile.verify(file) + " " + LoomFile.open(file).get(77, 0));
                System.out.println(Table.class.getModule().isExported("dev.bitloom.internal.table"));
            }
        }
        """);
        Path image = folder.resolve("image");
        run(
                TOOLS.resolve("jlink"),
                "--add-modules app,jdk.incubator.vector -p",
                joined(classes, MODULES.resolve("bitloom-columnar.jar")),
                "--output",
                image);
        assertEquals(
                List.of("100000 77", "false"),
                run(
                                image.resolve("bin/java"),
                                "--add-modules jdk.incubator.vector -Dbitloom.simd=on -m app/app.Main",
                                folder.resolve("t.loom"))
                        .lines()
                        .toList());
    }

    @Test
    void queriesAndExportsFromTheModulePath() throws Exception {
        Path classes = compileModule("requires dev.bitloom.bridge;", """
        import dev.bitloom.csv.*;
        import dev.bitloom.file.WriteOptions;
        import java.nio.file.Path;

        public class Main {
            public static void main(String[] args) throws Exception {
                var connection = java.sql.DriverManager.getConnection("jdbc:bitloom:" + args[0]);
                var db = connection.unwrap(dev.bitloom.query.Database.class);
                var result = db.query("SELECT DISTINCT origin FROM flights WHERE regexp_matches(origin, '^OR[D]$')");
                Path file = Path.of(args[1]);
                CsvTables.export(result, file, CsvOptions.defaults().withNotices(_ -> {}), WriteOptions.defaults());
                System.out.println(java.nio.file.Files.readAllLines(file));
                dev.bitloom.Bitloom.exportFile(Path.of(args[0]), Path.of(file + ".arrow"), WriteOptions.defaults());
                dev.bitloom.Bitloom.exportFile(Path.of(args[0]), Path.of(file + ".parquet"), WriteOptions.defaults());
            }
        }
        """);
        // As Maven does it: Arrow's allocator shares a package with Netty, so both go on the class path.
        Map<Boolean, List<Path>> jars;
        try (Stream<Path> listed = Files.list(MODULES)) {
            jars = listed.collect(Collectors.partitioningBy(
                    jar -> jar.getFileName().toString().contains("netty")));
        }
        String out = run(
                TOOLS.resolve("java"),
                ARROW_FLAGS,
                "--enable-native-access=com.github.luben.zstd_jni --add-opens=java.base/java.nio=org.apache.arrow.memory.core -Dslf4j.internal.verbosity=ERROR -cp",
                joined(jars.get(true).toArray()),
                "-p",
                joined(classes, joined(jars.get(false).toArray())),
                "-m app/app.Main",
                Outcome.FLIGHTS,
                folder.resolve("t.csv"));
        assertEquals("[origin, ORD]", out);
    }
}
