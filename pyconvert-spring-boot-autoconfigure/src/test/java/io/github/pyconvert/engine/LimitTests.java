package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Forks;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.springframework.core.ParameterizedTypeReference;

class LimitTests {

    private static final String HEAP = "the copy would not fit into the Java heap";

    record Pair(@Nullable Pair left, @Nullable Pair right) {}

    record Row(long n) {}

    record Secret(Map<String, Integer> pins) {}

    @Test
    void depthIsLimitedInBothDirections() {
        List<?> deepest = eval("nested(500)").to(List.class);

        assertThat(eval("len").call(deepest).to(int.class)).isOne();
        assertThatThrownBy(() -> eval("nested(100_000)").to(List.class))
                .hasMessageEndingWith("nested more than 500 levels deep (pyconvert.limits.depth)");
        assertThatThrownBy(() -> eval("len").call(List.of(deepest)))
                .hasMessageEndingWith("nested more than 500 levels deep (pyconvert.limits.depth)");
    }

    @Test
    void theGreatestDepthFitsOnAWorkersStack() {
        runner("pyconvert.limits.depth=5000").run(context -> {
            Python python = python(context);

            assertThat(python.eval("len")
                            .call(python.eval("nested(5000)").to(List.class))
                            .to(int.class))
                    .isOne();
        });
    }

    @Test
    void elementsAreLimitedExceptInArraysAndFrames() {
        runner("pyconvert.limits.elements=100").run(context -> {
            Python python = python(context);
            String tooMany = "more than 100 elements in one copy (pyconvert.limits.elements)";

            assertThat(python.eval("[0] * 100").to(int[].class)).hasSize(100);
            assertThatThrownBy(() -> python.eval("[[0] * 50] * 2").to(int[][].class))
                    .hasMessageEndingWith(tooMany);
            assertThatThrownBy(() -> python.eval("itertools.count()").to(List.class))
                    .hasMessageEndingWith(tooMany);
            assertThatThrownBy(() -> python.eval("len").call(ToPython.list(Stream.iterate(0, n -> n))))
                    .hasMessageEndingWith(tooMany);
            for (int size : new int[] {200, 20_000}) {
                assertThat(python.eval("np.zeros((2, " + size + "))").to(String[][].class)[1])
                        .hasSize(size);
                assertThat(python.eval("pd.Series(['a'] * " + size + ")").to(List.class))
                        .hasSize(size);
                assertThat(python.eval("pd.DataFrame({'n': range(" + size + ")})")
                                .to(Row[].class))
                        .hasSize(size);
            }
        });
    }

    @Test
    void aListThatChangesMeanwhileGivesWhatItHeldAtTheStart() {
        exec("""
                class Meddler:
                    def __init__(self, n): self._n = n
                    @property
                    def n(self):
                        meddled.reverse()
                        meddled.append(self)
                        meddled_keys[object()] = self
                        return self._n
                meddled = [Meddler(n) for n in range(10_000)]
                meddled_keys = dict(enumerate(meddled))
                """);

        assertThat(eval("meddled").to(Row[].class))
                .extracting(Row::n)
                .isEqualTo(LongStream.range(0, 10_000).boxed().toList());
        assertThatThrownBy(() -> eval("meddled_keys").to(new ParameterizedTypeReference<Map<Py, Row>>() {}))
                .hasMessageEndingWith("its size changed while it was being read");
    }

    @Test
    void hostileValuesAreRefusedUnderAHeapCap() {
        Forks.call(LimitTests.class, "refuseHostileValues", "-Xmx128m", "-XX:+ExitOnOutOfMemoryError");
    }

    static void refuseHostileValues() {
        exec(
                "def shared(make, depth=80):\n    value = None\n    for _ in range(depth):\n        value = make(value)\n    return value");
        String cycle = "it contains itself (a cycle)";
        Object[][] cases = {
            {"itertools.count()", List.class, HEAP},
            {"itertools.count()", long[].class, HEAP},
            {"itertools.repeat('x' * 10**6)", List.class, HEAP},
            {"['x' * 10**7] * 10_000", List.class, HEAP},
            {"[[b'x' * 10**7] * 10] * 10_000", List.class, HEAP},
            {"shared(lambda part: [part, part])", List.class, HEAP},
            {"shared(lambda part: {'left': part, 'right': part})", Pair.class, HEAP},
            {"[1] * 20 + [shared(lambda part: (part, part))]", List.class, HEAP},
            {"(wide := list(range(100_000))).append(wide) or wide", List.class, cycle},
            {"(two := []).extend([two, two]) or two", List.class, cycle},
            {"range(10**18)", long[].class, "more than 20000000 elements in one copy (pyconvert.limits.elements)"},
            {"range(10**30)", Set.class, "more than 20000000 elements in one copy (pyconvert.limits.elements)"},
            {"np.zeros(10**8)", double[].class, HEAP},
            {"np.broadcast_to('a', 10**9)", List.class, HEAP},
            {"bytes(10**9)", byte[].class, HEAP},
            {"'x' * 10**9", String.class, HEAP}
        };
        for (Object[] each : cases) {
            System.out.println(each[0]);
            try (Py value = eval((String) each[0])) {
                assertThatExceptionOfType(PyConversionException.class)
                        .isThrownBy(() -> value.to((Class<?>) each[1]))
                        .withMessageEndingWith((String) each[2]);
            }
        }
        List<Object> doubling = List.of();
        for (int i = 0; i < 80; i++) {
            doubling = List.of(doubling, doubling);
        }
        List<Object> huge = doubling;
        assertThatExceptionOfType(PyConversionException.class)
                .isThrownBy(() -> eval("len").call(huge));
        assertThat(eval("[1]").to(int[].class)).containsExactly(1);
    }

    @Test
    void valuesInMessagesAreShortenedAndEscapedAndCanBeSwitchedOff() {
        exec("class Noisy:\n    def __repr__(self): return 'a\\nERROR \\x1b[31m'");

        assertThatThrownBy(() -> eval("{'pins': {'k\\n': Noisy()}}").to(Secret.class))
                .hasMessage("pins['k\\n']: cannot convert Noisy a\\nERROR \\x1b[31m to Integer: no rule applies");
        assertThat(catchThrowable(() -> eval("['x' * 10**6] * 10**3").to(Secret.class))
                        .getMessage())
                .hasSizeLessThan(250);
        runner("pyconvert.errors.show-values=false")
                .run(context -> assertThatThrownBy(() -> python(context)
                                .eval("{'pins': {'ada': 1234.5}}")
                                .to(Secret.class))
                        .hasMessage("pins[?]: cannot convert float to Integer: it has a fractional part"));
    }
}
