package io.github.pyconvert.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class VariablesTests {

    private static final String ENV = "pyconvert.python.env.";

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void reachPythonAndNativeCodeBeforeTheFirstImport(int processes) {
        String printed = Forks.run(
                Map.of("PYCONVERT_PYTHON_ENV_FROM__OUTSIDE_2", "out", "OVERRULED", "jvm", "LC_ALL", "C"),
                List.of("-Dmode=" + processes),
                Forks.class,
                VariablesTests.class.getName(),
                "startAndRead");

        assertThat(printed).contains("all seen").doesNotContain("hunter2");
    }

    static void startAndRead() {
        TestPython.runner(
                        "pyconvert.processes=" + System.getProperty("mode"),
                        "token=hunter2",
                        ENV + "HF_TOKEN=${token}",
                        ENV + "some_name=lower",
                        ENV + "SOME_NAME=upper",
                        ENV + "OVERRULED=property",
                        ENV + "MODEL=mod\u00e8le",
                        ENV + "EMPTY=",
                        ENV + "PYTHONDONTWRITEBYTECODE=1")
                .withUserConfiguration(Application.class)
                .run(context -> {
                    Surroundings module = context.getBean(Surroundings.class);
                    assertThat(Stream.of(
                                            "HF_TOKEN",
                                            "some_name",
                                            "SOME_NAME",
                                            "OVERRULED",
                                            "MODEL",
                                            "EMPTY",
                                            "FROM__OUTSIDE_2")
                                    .map(module::variable))
                            .containsExactly("hunter2", "lower", "upper", "property", "mod\u00e8le", "", "out");
                    assertThat(module.writesBytecode()).isFalse();
                    assertThat(new PyConvertEndpoint(context.getBean(Internals.class))
                                    .report()
                                    .toString())
                            .contains("HF_TOKEN")
                            .doesNotContain("hunter2");
                    System.out.println("all seen");
                });
    }

    @Test
    void aThreadCountThatIsGivenStandsForTheOthers() {
        TestPython.runner("pyconvert.processes=1", ENV + "OMP_NUM_THREADS=7")
                .withUserConfiguration(Application.class)
                .run(context -> {
                    assertThat(context.getBean(Surroundings.class).variable("OMP_NUM_THREADS"))
                            .isEqualTo("7");
                    assertThat(context.getBean(Surroundings.class).variable("MKL_NUM_THREADS"))
                            .isNull();
                });
    }

    @Test
    void contextsThatEmbedPythonMustAgree(CapturedOutput output) {
        TestPython.python();
        TestPython.runner("pyconvert.processes=0", ENV + "AGREED=first-secret")
                .run(context -> assertThat(context.getBean(Python.class).eval("__import__('os').environ['AGREED']"))
                        .hasToString("first-secret"));
        TestPython.runner("pyconvert.processes=0", ENV + "AGREED=second-secret")
                .run(context -> assertThat(context).getFailure().hasMessageContainingAll("Conflict", ENV + "AGREED"));

        assertThat(output).contains("was running Python before").doesNotContain("-secret");
    }

    @Test
    void oneThatCannotTakeEffectStopsTheStart() {
        TestPython.runner("pyconvert.processes=0", ENV + "LD_LIBRARY_PATH=/opt/cuda")
                .run(context ->
                        assertThat(context).getFailure().hasMessageContaining("LD_LIBRARY_PATH cannot take effect"));
    }

    @Test
    void aPlaceholderThatIsNotSetStopsTheStartWithoutQuotingTheValue(CapturedOutput output) {
        TestPython.runner(ENV + "URL=user:hunter2@${no.such.host}")
                .run(context -> assertThat(context).getFailure().hasMessageContaining(ENV + "URL has a placeholder"));

        assertThat(output).doesNotContain("hunter2");
    }

    @PythonModule("surroundings")
    interface Surroundings {
        String variable(String name);

        boolean writesBytecode();
    }

    @EnablePython(modules = Surroundings.class)
    static class Application {}
}
