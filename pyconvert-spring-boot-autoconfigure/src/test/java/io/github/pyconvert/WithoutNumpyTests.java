package io.github.pyconvert;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.Suite;
import io.github.pyconvert.testing.TestPython;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs other tests again with a Jep that was built without numpy, first with numpy absent and then present. */
@Exhaustive
class WithoutNumpyTests {

    private static Path python;

    @BeforeAll
    static void buildEnvironment() throws IOException {
        String base = TestPython.eval("sys._base_executable").toString();
        Path home = Path.of("target", "without-numpy-" + TestPython.eval("sys.hexversion"))
                .toAbsolutePath();
        python = home.resolve("bin/python");
        if (!Files.exists(home.resolve("complete"))) {
            Map<String, String> jdk = Map.of("JAVA_HOME", System.getProperty("java.home"));
            Forks.execute(jdk, List.of(base, "-m", "venv", "--clear", home.toString()));
            Forks.execute(
                    jdk,
                    List.of(
                            python.toString(),
                            "-m",
                            "pip",
                            "install",
                            "--upgrade",
                            "setuptools",
                            "wheel",
                            "attrs",
                            "pydantic",
                            "tzdata"));
            Forks.execute(
                    jdk,
                    List.of(
                            python.toString(),
                            "-m",
                            "pip",
                            "install",
                            "--no-build-isolation",
                            "--no-cache-dir",
                            "jep==4.3.1"));
            Files.createFile(home.resolve("complete"));
        }
    }

    private static String run(Map<String, String> environment, String... classes) {
        return Forks.run(
                environment,
                List.of("-Dpyconvert.python.executable=" + python, "-Dtest.requirements="),
                Suite.class,
                classes);
    }

    @Test
    void everythingElseWorksWithNeitherNumpyNorPandas() {
        assertThat(run(
                        Map.of(),
                        "rules.NumberRulesTests",
                        "rules.TextRulesTests",
                        "rules.TimeRulesTests",
                        "rules.MissingRulesTests",
                        "rules.ContainerRulesTests",
                        "rules.ObjectRulesTests",
                        "rules.StandardLibraryArrayTests",
                        "runtime.CallbackTests"))
                .contains("numpy in Jep: False", "numpy importable: False");
    }

    @Test
    void resultsDoNotDependOnJepsOwnNumpySupport() {
        String purelib = "__import__('sysconfig').get_path('purelib')";
        String bare = Forks.execute(Map.of(), List.of(python.toString(), "-c", "print(" + purelib + ")"))
                .strip();

        assertThat(TestPython.eval("__import__('jep').JEP_NUMPY_ENABLED").to(boolean.class))
                .as("the usual environment has it")
                .isTrue();
        assertThat(run(
                        Map.of("PYTHONPATH", bare + File.pathSeparator + TestPython.eval(purelib)),
                        "rules.ArrayRulesTests",
                        "rules.NumpyRulesTests",
                        "rules.PandasRulesTests",
                        "rules.WrapperTests",
                        "view.MemoryViewTests"))
                .contains("numpy in Jep: False", "numpy importable: True");
    }
}
