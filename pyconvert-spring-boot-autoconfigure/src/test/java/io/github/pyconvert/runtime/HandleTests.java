package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static io.github.pyconvert.testing.TestPython.python;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.ParameterizedTypeReference;

class HandleTests {

    @Test
    void hasAttributesItemsAndCalls() {
        Py box = eval("SimpleNamespace(items={'a': [1, 2]})");
        box.setAttr("name", "b");
        box.attr("items").setItem("z", List.of(3));

        assertThat(box.repr()).isEqualTo("namespace(items={'a': [1, 2], 'z': [3]}, name='b')");
        assertThat(box.attr("items").item("a").item(-1).to(int.class)).isEqualTo(2);
        assertThat(box.attr("items").length()).isEqualTo(2);
        assertThat(box.hasAttr("name")).isTrue();
        assertThat(box.hasAttr("other")).isFalse();
        assertThat(box.attr("name")).hasToString("b");
        assertThat(box.type().name()).isEqualTo("types:SimpleNamespace");
        assertThat(eval("sorted")
                        .callWith(Map.of("reverse", true), List.of(1, 2))
                        .repr())
                .isEqualTo("[2, 1]");
        assertThat(eval("lambda x: x").call((Object[]) null).isNone()).isTrue();
    }

    @Test
    void iteratesNoFurtherThanAsked() {
        Py counter = eval("itertools.count()");
        Iterator<Py> items = counter.iterator();

        assertThat(items.next().to(int.class)).isZero();
        assertThat(eval("next").call(counter).to(int.class)).isOne();
        assertThat(StreamSupport.stream(eval("list(range(1000))").spliterator(), false)
                        .mapToInt(item -> item.to(int.class))
                        .sum())
                .isEqualTo(499_500);
    }

    @Test
    void aFallbackReplacesARefusalButNotAnError() {
        assertThat(eval("300").to(byte.class, (byte) -1)).isEqualTo((byte) -1);
        assertThat(eval("3").to(byte.class, (byte) -1)).isEqualTo((byte) 3);
        assertThat(eval("['x']").to(new ParameterizedTypeReference<List<Integer>>() {}, List.of()))
                .isEmpty();
        assertThatExceptionOfType(PyConversionException.class)
                .isThrownBy(() -> eval("(1 / 0 for _ in 'x')").to(int[].class, null))
                .withCauseInstanceOf(PyException.class);
    }

    @Test
    void allThreadsShareOneNamespaceAndAllHandles() throws Exception {
        exec("shared = []");
        Py append = eval("shared.append");
        ExecutorService threads = Executors.newFixedThreadPool(16);
        try {
            List<Callable<Integer>> calls = IntStream.range(0, 400)
                    .<Callable<Integer>>mapToObj(i -> () -> {
                        append.call(i);
                        return eval("[" + i + "]").to(int[].class)[0];
                    })
                    .toList();
            List<Future<Integer>> results = threads.invokeAll(calls);
            for (int i = 0; i < results.size(); i++) {
                assertThat(results.get(i).get()).isEqualTo(i);
            }
        } finally {
            threads.shutdown();
        }
        assertThat(eval("sorted(shared) == list(range(400))").to(boolean.class)).isTrue();
    }

    @Test
    void closingFreesTheObjectAndFurtherUseIsAClearError() {
        exec("watched = Money(1); watcher = weakref.ref(watched)");
        Py money = eval("watched");
        Py five = eval("5");
        money.to(Map.class);
        five.to(int.class);
        exec("del watched");
        assertThat(eval("watcher() is None").to(boolean.class)).isFalse();

        money.close();
        money.close();
        five.close();

        assertThat(eval("watcher() is None").to(boolean.class)).isTrue();
        assertThatIllegalStateException().isThrownBy(money::repr).withMessage("This Python handle has been closed");
        assertThatIllegalStateException()
                .isThrownBy(() -> five.to(int.class))
                .withMessage("This Python handle has been closed");
        assertThatIllegalStateException()
                .isThrownBy(() -> eval("id").call(List.of(money)))
                .withMessage("This Python handle has been closed");
        assertThat(money).hasToString("<closed Py>");
    }

    @Test
    void aConversionLeavesNothingBehindInPython() {
        exec("watched = [Money(n) for n in range(3000)]; watchers = [weakref.ref(m) for m in watched]");
        try (Py all = eval("watched")) {
            all.to(List.class);
            assertThat(all.to(int[].class, null)).isNull();
        }
        exec("del watched");

        assertThat(eval("sum(w() is not None for w in watchers)").to(int.class)).isZero();
    }

    @Test
    void anUnreachableHandleIsFreed() {
        exec("watched = Money(1); watcher = weakref.ref(watched)");
        eval("watched");
        exec("del watched");

        await().until(() -> {
            System.gc();
            return eval("watcher() is None").to(boolean.class);
        });
    }

    @Test
    void anExceptionHasItsTypeMessageAndTraceback() {
        PyException error = catchThrowableOfType(
                PyException.class,
                () -> python().importModule("pricing").attr("fail").call());

        assertThat(error).hasMessage("ValueError: no price");
        assertThat(error.getPythonType()).isEqualTo("ValueError");
        assertThat(error.getPythonMessage()).isEqualTo("no price");
        assertThat(error.getTraceback())
                .containsPattern("pricing.py\", line \\d+, in fail")
                .doesNotContain("_pyconvert");
        assertThat(error.getStackTrace()[0].getMethodName()).isEqualTo("fail");
        assertThat(error.getStackTrace()).anyMatch(frame -> frame.getClassName().equals(HandleTests.class.getName()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sys.exit(3)                              | SystemExit: 3
            raise KeyboardInterrupt                  | KeyboardInterrupt
            import absent                            | ModuleNotFoundError: No module named 'absent'
            json.loads('')                           | json.decoder.JSONDecodeError: Expecting value: line 1 column 1 (char 0)
            1 +                                      | SyntaxError: invalid syntax (<exec>, line 1)
            raise type('Odd', (Exception,), {'__str__': lambda e: 1 / 0}) | Odd: <str() failed>
            """)
    void anyExceptionBecomesAPyException(String source, String message) {
        assertThatExceptionOfType(PyException.class)
                .isThrownBy(() -> exec(source))
                .withMessage(message);
        assertThat(eval("1").to(int.class)).isOne();
    }

    @Test
    void anExceptionKeepsItsCauseAndOddCharacters() {
        assertThatThrownBy(() -> exec("raise KeyError(1) from ValueError('k\\x00v\\U0001F680')"))
                .cause()
                .hasMessage("ValueError: k\0v\uD83D\uDE80");
    }

    @Test
    void endlessRecursionIsAnException() {
        assertThatThrownBy(() -> exec("def f(): f()\nf()")).hasMessageStartingWith("RecursionError");
    }

    @Test
    void nativeModulesImportWithoutPreloading() {
        exec("import ctypes, ssl, sqlite3");

        assertThat(eval("sqlite3.connect(':memory:').execute('select 2').fetchone()")
                        .to(int[].class))
                .containsExactly(2);
    }

    @Test
    void blasHasEnoughStack() {
        assertThat(eval("float(np.linalg.solve(np.eye(400), np.ones(400)).sum())")
                        .to(double.class))
                .isEqualTo(400);
    }
}
