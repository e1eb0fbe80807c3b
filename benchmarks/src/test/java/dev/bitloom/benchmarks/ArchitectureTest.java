package dev.bitloom.benchmarks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The directions between the packages of the library modules, which this module is the one to see together. */
class ArchitectureTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/dev/bitloom/benchmarks/"))
            .importPackages("dev.bitloom");

    private static String[] packages(String names) {
        return names.replaceAll("(\\S+)", "dev.bitloom.$1..").split(" ");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            jdk.incubator.vector, internal.kernel
            dev.hardwood, internal.parquet
            de.siegmar, internal.csv
            com.google.re2j, query.internal.function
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
            query.internal.sql query.internal.plan query.internal.function, query.internal.scan query.internal.exec
            internal.source internal.parquet internal.driver internal.csv, internal.compare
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
    void hasNoCycleInTheEngine() {
        slices().matching("dev.bitloom.query.internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(LIBRARY);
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
