package io.github.pyconvert.client;

import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.PythonRuntime;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A result is read in the crossing that makes it, if it is of the same class as the one before. */
class FirstReadTests {

    record Item(String name, int size) {}

    @PythonModule("results")
    interface Results {

        @Nullable
        Item result(String source);

        int alive();
    }

    @EnablePython(modules = Results.class)
    static class Application {}

    private static Object outcome(Results module, String source) {
        try {
            return String.valueOf(module.result(source));
        } catch (PyConversionException | PyException e) {
            return e.getMessage();
        }
    }

    @Test
    void aSmallCallCrossesOnce() {
        runner().withUserConfiguration(Application.class).run(context -> {
            Results module = context.getBean(Results.class);
            PythonRuntime runtime = context.getBean(PythonRuntime.class);
            for (String source : List.of("{'name': 'a', 'size': 1}", "Data('a', 1)")) {
                IntStream.range(0, 3).forEach(n -> module.result(source));
                long before = runtime.crossings();

                assertThat(module.result(source)).isEqualTo(new Item("a", 1));
                assertThat(runtime.crossings() - before).isEqualTo(1);
            }
        });
    }

    @Test
    void anOutcomeDoesNotDependOnTheCallBefore() {
        List<String> sources = List.of(
                "{'name': watched('a'), 'size': 1}",
                "{'name': watched('a'), 'size': 2**40}",
                "{'name': watched('a')}",
                "{'name': 'a' * 2**20, 'size': [watched('b')]}",
                "Data(watched('b'), 2)",
                "Moody(False)",
                "Moody(True)",
                "Recovering(False)",
                "Recovering(True)",
                "('c', 3)",
                "7",
                "1 / 0");
        runner().withUserConfiguration(Application.class).run(context -> {
            Results module = context.getBean(Results.class);
            for (String source : sources) {
                assertThat(module.result("None")).isNull();
                Object alone = outcome(module, source);
                for (String before : sources) {
                    outcome(module, before);
                    assertThat(outcome(module, source))
                            .as("%s after %s", source, before)
                            .isEqualTo(alone);
                }
            }
            assertThat(module.alive()).isZero();
        });
    }
}
