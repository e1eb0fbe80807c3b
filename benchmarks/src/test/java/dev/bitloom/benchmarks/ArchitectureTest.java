package dev.bitloom.benchmarks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The directions between the packages of all other modules. */
class ArchitectureTest {
    // By their folders, since this module depends on neither the command nor Spark.
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/dev/bitloom/internal/hardwood/"))
            .importPaths(Stream.of("columnar", "query", "formats", "jdbc-bridge", "cli", "spark")
                    .map(module -> Path.of("..", module, "target", "classes"))
                    .filter(Files::isDirectory)
                    .toList());

    private static String[] packages(String names) {
        return names.replaceAll("(\\S+)", "dev.bitloom.$1..").split(" ");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            jdk.incubator.vector, internal.kernel
            dev.bitloom.internal.hardwood, internal.parquet
            com.google.re2j, query.internal.function.text
            org.apache.arrow, arrow jdbc internal.arrow internal.compare
            """)
    void keepsEachLibraryBehindItsAdapter(String library, String adapters) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(adapters))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library + "..")
                .check(LIBRARY);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            bits codes vec io internal.bits internal.codes internal.kernel, table file internal.encoding internal.chunk
            internal.encoding internal.chunk internal.batch, file internal.file internal.table
            query, file internal.file internal.encoding
            query.internal.sql query.internal.bind query.internal.plan query.internal.function, query.internal.optimize query.internal.exec
            query.internal.optimize query.internal.exec, query.internal.bind
            internal.files internal.parquet internal.driver internal.csv, internal.compare
            internal.files.input, internal.parquet internal.csv internal.arrow internal.loom
            internal.parquet internal.csv internal.arrow internal.loom, internal.files.format internal.files.scan internal.files.output
            internal.parquet.meta internal.parquet.page internal.parquet.write, internal.parquet.read
            internal.csv.token internal.csv.value, internal.csv.sniff internal.csv.read internal.csv.write
            """)
    void keepsLowerLayersFromHigherOnes(String lower, String higher) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(lower))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(higher))
                .check(LIBRARY);
    }

    @Test
    void usesOnlyItsOwnCopyOfHardwood() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.hardwood..")
                .check(LIBRARY);
    }

    @Test
    void hasNoCycleBetweenPackages() {
        // Families of functions are written in terms of each other, by way of the list that names them all.
        slices().matching("dev.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAPackage("..internal.function.."), resideInAPackage("..internal.function.."))
                .check(LIBRARY);
    }

    @Test
    void reachesTheEngineOnlyThroughItsSeam() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.bitloom.query..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.bitloom.query.internal..")
                        .and(resideOutsideOfPackage("dev.bitloom.query.internal.seam")))
                .check(LIBRARY);
        noClasses()
                .that()
                .resideInAPackage("dev.bitloom.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.bitloom.query.internal..")
                .check(LIBRARY);
    }

    @Test
    void usesNoNameForTwoFiles() {
        Set<String> names = new HashSet<>();
        List<String> repeated = LIBRARY.stream()
                .filter(type -> type.isTopLevelClass() && !type.getModifiers().contains(JavaModifier.SYNTHETIC))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info") && !names.add(name))
                .toList();
        assertEquals(List.of(), repeated);
    }

    @Test
    void showsNoInternalTypeInThePublicApi() {
        List<String> leaks = new ArrayList<>();
        for (JavaClass type : LIBRARY) {
            if (type.getModifiers().contains(JavaModifier.PUBLIC) && !isInternal(type)) {
                for (JavaCodeUnit member : type.getCodeUnits()) {
                    if (member.getModifiers().contains(JavaModifier.PUBLIC)
                            && member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal)) {
                        leaks.add(member.getFullName());
                    }
                }
            }
        }
        assertEquals(List.of(), leaks);
    }

    private static boolean isInternal(JavaClass type) {
        return resideInAPackage("dev.bitloom..internal..").test(type);
    }
}
