package io.github.pyconvert.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DefaultsTests {

    private static final String SECOND = "pyconvert.defaults=2";

    @Test
    void oneLineTurnsOnEveryBetterDefault() {
        TestPython.runner(SECOND).run(context -> {
            Python python = context.getBean(Python.class);

            assertThat(python.eval("repr").call(new Price(Currency.getInstance("EUR"))))
                    .hasToString("{'in': 'EUR'}");
            assertThat(python.eval("{'a': [1]}").to(Object.class)).isEqualTo(Map.of("a", List.of(1L)));
        });
        TestPython.runner(SECOND)
                .withUserConfiguration(Application.class)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("These calls will fail"));
    }

    @Test
    void aPropertyThatIsSetWins() {
        TestPython.runner(
                        SECOND,
                        "pyconvert.contracts=warn",
                        "pyconvert.untyped.value=handle",
                        "pyconvert.jackson-annotations=false",
                        "pyconvert.arguments=copy")
                .withUserConfiguration(Application.class)
                .run(context -> {
                    Python python = context.getBean(Python.class);

                    assertThat(python.eval("lambda x: type(x['currency']) is str")
                                    .call(new Price(Currency.getInstance("EUR"))))
                            .hasToString("False");
                    assertThat(python.eval("[]").to(Object.class)).isInstanceOf(Py.class);
                });
    }

    @Test
    void thereIsNoThirdLevel() {
        TestPython.runner("pyconvert.defaults=3")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("must be 1 or 2"));
    }

    @Test
    void aTimestampIsOnTheDayThatJdbcShows() {
        assertThat(Forks.call(DefaultsTests.class, "printTimes", "-Duser.timezone=Europe/Berlin"))
                .contains("1: 2024-02-29 23:30:00+00:00", "2: 2024-03-01 00:30:00+01:00");
    }

    static void printTimes() {
        for (int level : List.of(1, 2)) {
            TestPython.runner("pyconvert.defaults=" + level)
                    .run(context -> System.out.println(level + ": "
                            + context.getBean(Python.class)
                                    .eval("lambda frame: frame['at'][0]")
                                    .call(ToPython.dataFrame(
                                            List.of(new Sale(Timestamp.valueOf("2024-03-01 00:30:00")))))));
        }
    }

    record Price(@JsonProperty("in") Currency currency) {}

    record Sale(Timestamp at) {}

    @PythonModule("surroundings")
    interface Mistaken {
        LocalDate writesBytecode();
    }

    @EnablePython(modules = Mistaken.class)
    static class Application {}
}
