package io.github.pyconvert;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTests {

    private static final String ROOT = "io.github.pyconvert";

    /** From the top down. A package may depend on its own layer and on those below. */
    private static final List<List<String>> LAYERS = List.of(
            List.of(".autoconfigure"),
            List.of(".client", ".generator", ".schema.."),
            List.of(".rules.."),
            List.of(".view.."),
            List.of(".engine"),
            List.of(".inbound", ".outbound", ".constraints"),
            List.of(".transfer"),
            List.of(".runtime"),
            List.of(".runtime.pool"),
            List.of(".runtime.embedded", ".runtime.process"),
            List.of(".runtime.wire"),
            List.of(".environment"),
            List.of(".model", ".table", ".errors"),
            List.of("", ".value"),
            List.of(".numbers"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(ROOT);

    private static String[] packages(List<List<String>> layers) {
        return layers.stream().flatMap(List::stream).map(name -> ROOT + name).toArray(String[]::new);
    }

    @Test
    void dependenciesPointDown() {
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(i, LAYERS.size())))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(0, i)))
                    .check(CLASSES);
        }
    }

    @Test
    void noPackagesDependOnEachOther() {
        slices().matching("io.github.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theTwoDirectionsKnowNothingOfEachOther() {
        slices().matching(ROOT + ".(*)bound").should().notDependOnEachOther().check(CLASSES);
    }

    @Test
    void everyPackageIsInALayer() {
        noClasses().should().resideOutsideOfPackages(packages(LAYERS)).check(CLASSES);
    }

    @Test
    void onlyTheEmbeddedTransportTouchesJep() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + ".runtime.embedded")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jep..")
                .check(CLASSES);
    }

    @Test
    void builtInInboundRulesUseNoDoorThatAnApplicationLacks() {
        noClasses()
                .that()
                .resideInAPackage(ROOT + ".rules..")
                .and()
                .resideOutsideOfPackages(ROOT + ".rules.outbound", ROOT + ".rules.wrappers")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        ROOT + ".engine",
                        ROOT + ".inbound",
                        ROOT + ".outbound",
                        ROOT + ".transfer",
                        ROOT + ".runtime..")
                .check(CLASSES);
    }
}
