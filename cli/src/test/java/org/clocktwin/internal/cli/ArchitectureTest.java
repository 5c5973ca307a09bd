package org.clocktwin.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.clocktwin");

    /** Each may import only those before it. */
    private static final List<String> LAYERS = List.of(
            "text",
            "physics",
            "cycle",
            "profile",
            "estimation",
            "simulation",
            "validation",
            "pipeline",
            "connectors",
            "dashboards",
            "cli");

    private static String[] packagesOf(List<String> layers) {
        return layers.stream()
                .map(layer -> "org.clocktwin.internal." + layer + "..")
                .toArray(String[]::new);
    }

    @Test
    void importsPointOneWay() {
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packagesOf(LAYERS.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packagesOf(LAYERS.subList(i, i + 1)))
                    .check(CLASSES);
        }
        slices().matching("org.clocktwin.internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void theLibraryOpensNoSocketAndNoDatabase() {
        noClasses()
                .that()
                .resideInAnyPackage(packagesOf(LAYERS.subList(0, LAYERS.indexOf("connectors"))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.net..", "java.sql..", "io.netty..", "com.fasterxml..")
                .check(CLASSES);
    }

    @Test
    void thePhysicsIsNumbersInAndNumbersOut() {
        noClasses()
                .that()
                .resideInAPackage("..internal.physics..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.yaml..")
                .check(CLASSES);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CLASSES.stream()
                        .map(type -> type.getPackage())
                        .filter(each -> !each.isAnnotatedWith(NullMarked.class))
                        .map(each -> each.getName())
                        .distinct())
                .isEmpty();
    }
}
