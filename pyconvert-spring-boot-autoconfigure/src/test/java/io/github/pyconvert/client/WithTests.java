package io.github.pyconvert.client;

import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@SpringBootTest(classes = WithTests.Application.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
@ExtendWith(OutputCaptureExtension.class)
class WithTests {

    interface Reading {
        void read(String entered) throws IOException;
    }

    interface Stack {
        String enterContext(Py manager);
    }

    interface Precision {
        @PyAttribute
        void setPrec(int digits);
    }

    @PythonModule("whole")
    interface Whole {
        @PyWith
        <R> R scope(String name, Function<String, R> block);

        @PyWith
        <R> R asyncScope(String name, Function<? super String, ? extends R> block);

        @PyWith
        @PyName("scope")
        void reading(String name, Reading block) throws IOException;

        @PyWith
        @PyName("scope")
        @PyTimeout("300ms")
        void briefly(String name, Runnable block);

        @PyWith
        @PyName("async_scope")
        @PyTimeout("300ms")
        void asyncBriefly(String name, Runnable block);

        @PyWith
        @PyName("scope")
        CompletableFuture<String> later(String name, Function<String, String> block);

        @PyWith
        @PyAttribute
        @PyName("lock")
        String locked(Supplier<String> block);

        @PyWith
        String request(UnaryOperator<String> block);

        @PyWith
        void stack(Consumer<Stack> block);

        @PyWith
        BigDecimal precision(Function<Precision, BigDecimal> block);

        @PyWith
        void forgiving(Runnable block);

        @PyWith
        @PyName("forgiving")
        Optional<String> maybe(Supplier<Optional<String>> block);

        @PyWith
        @PyName("forgiving")
        String surely(Supplier<String> block);

        @PyWith
        void replacing(Runnable block);

        @PyWith
        void forgivingText(Consumer<Integer> block);

        @PyName("scope")
        Py manager(String name);

        String seen();

        String seenLater();

        @PyName("seen")
        CompletableFuture<String> seenInFuture();

        Stream<String> count(int n);

        void rename(String name);

        BigDecimal third();

        void fail();

        void spin();
    }

    interface Connection extends AutoCloseable {
        Iterator<List<Integer>> execute(String sql);

        @PyWith(self = true)
        void transaction(Consumer<Connection> block);

        @Override
        void close();
    }

    interface Careless extends AutoCloseable {
        void execute(String sql);

        @Override
        void close();
    }

    @EnablePython(modules = Whole.class)
    static class Application {}

    @Autowired
    Whole whole;

    @Autowired
    Python python;

    @BeforeEach
    void clearEvents() {
        python.exec("import sqlite3, whole; whole.events.clear()");
    }

    private List<String> events() {
        return List.of(python.eval("whole.events").to(String[].class));
    }

    @SuppressWarnings("TypeParameterUnusedInFormals")
    private static <T> T raise(RuntimeException failure) {
        throw failure;
    }

    @Test
    void theBlocksCallsShareTheManagersThreadLockAndContext() {
        assertThat(together(
                        4,
                        i -> whole.scope(
                                "a" + i,
                                entered -> String.join(
                                        " / ",
                                        entered,
                                        whole.seen(),
                                        whole.seenLater(),
                                        whole.seenInFuture().join()))))
                .containsExactly(IntStream.range(0, 4)
                        .mapToObj(i -> "A# / a# a# True / a# / a# a# True".replace("#", "" + i))
                        .toArray(String[]::new));
        assertThat(whole.seen()).isEqualTo("none none False");
        assertThat(whole.locked(whole::seen)).isEqualTo("none none True");
    }

    @Test
    void whatABlocksCallSetsReachesItsNextCallAndExit() {
        Function<String, List<String>> block = entered -> {
            whole.rename("b");
            return whole.count(2).toList();
        };
        assertThat(whole.scope("a", block)).containsExactly("b0", "b1");
        assertThat(whole.<List<String>>asyncScope("x", block)).containsExactly("b0", "b1");
        whole.stack(stack -> assertThat(stack.enterContext(whole.manager("c"))).isEqualTo("C"));
        assertThat(events()).containsExactly("a left with b", "x left with b", "c left with c");
        assertThat(whole.precision(context -> {
                    context.setPrec(3);
                    return whole.third();
                }))
                .isEqualTo("0.333");
        assertThat(whole.third().precision()).isEqualTo(28);
    }

    @Test
    void anAsynchronousManagerIsEnteredAndLeftInOneTask() {
        assertThat(together(3, i -> whole.<String>asyncScope("a" + i, entered -> entered + whole.seenLater())))
                .containsExactly("A0a0", "A1a1", "A2a2");
        assertThat(whole.request(response -> response + "!")).isEqualTo("response!");
        assertThat(events()).hasSize(4).endsWith("released");
    }

    @Test
    void anExceptionReachesExitAndThenTheCallerAsItself() {
        RuntimeException own = new IllegalArgumentException("own");
        IOException checked = new IOException("checked");
        assertThatThrownBy(() -> whole.scope("a", entered -> raise(own))).isSameAs(own);
        assertThatThrownBy(() -> whole.asyncScope("b", entered -> raise(own))).isSameAs(own);
        assertThatThrownBy(() -> whole.reading("c", entered -> {
                    throw checked;
                }))
                .isSameAs(checked);
        assertThatThrownBy(() -> whole.reading("d", entered -> whole.fail())).hasMessage("LookupError: inner");
        assertThat(events())
                .containsExactly(
                        "a failed: JavaValueError",
                        "b failed: JavaValueError",
                        "c failed: JavaOSError",
                        "d failed: LookupError");
        assertThatThrownBy(() -> whole.replacing(() -> raise(own)))
                .hasMessageStartingWith("KeyError")
                .hasCauseReference(own);
    }

    @Test
    void aSwallowedExceptionIsThrownOnlyWhereAResultIsNeeded() {
        RuntimeException own = new IllegalStateException();
        whole.forgiving(() -> raise(own));
        assertThat(whole.maybe(() -> raise(own))).isEmpty();
        assertThatThrownBy(() -> whole.surely(() -> raise(own))).isSameAs(own);
    }

    @Test
    void aBlockThatCouldNotBeStartedFailsWhateverTheManagerSwallows() {
        assertThatThrownBy(() -> whole.forgivingText(number -> {})).isInstanceOf(PyConversionException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"whole.Turnstile()", "whole.turn()"})
    void aLockThatIsGotAfterTheTimeLimitIsGivenBack(String manager) {
        python.exec(
                "import threading; whole.Turnstile.lock.acquire(); threading.Timer(1, whole.Turnstile.lock.release).start()");
        Py late = python.eval(manager);
        assertThatThrownBy(() -> late.withTimeout(Duration.ofMillis(200)).enter(entered -> true))
                .isInstanceOf(PyTimeoutException.class);
        python.exec("import time; time.sleep(1.2)");
        assertThat(python.eval("whole.Turnstile.lock.locked()").to(boolean.class))
                .isFalse();
        late.close();
    }

    @Test
    void aManagerThatPollsForEverIsStopped() {
        assertThatThrownBy(() -> python.eval("whole.never_ready()")
                        .withTimeout(Duration.ofMillis(200))
                        .enter(entered -> true))
                .isInstanceOf(PyTimeoutException.class);
        await().until(() -> events().contains("gave up"));
    }

    @Test
    void exitHasRunWhenATimeoutIsThrown() {
        List<Throwable> afterwards = new ArrayList<>();
        Runnable stubborn = () -> {
            afterwards.add(catchThrowable(() -> Thread.sleep(60_000)));
            afterwards.add(catchThrowable(whole::seen));
        };
        for (Runnable block : List.of(stubborn, whole::spin)) {
            clearEvents();
            assertThatThrownBy(() -> whole.briefly("a", block)).isInstanceOf(PyTimeoutException.class);
            assertThat(events()).singleElement().asString().startsWith("a failed");
            assertThatThrownBy(() -> whole.asyncBriefly("b", block)).isInstanceOf(PyTimeoutException.class);
            assertThat(events()).hasSize(2).last().asString().startsWith("b failed");
        }
        assertThat(afterwards.get(1))
                .as("A call that would run outside the with")
                .isInstanceOf(CancellationException.class);
        assertThat(whole.locked(whole::seen)).isEqualTo("none none True");
    }

    @Test
    void exitRunsAfterACancel() throws Exception {
        assertThat(whole.later("a", entered -> whole.seen()).join()).isEqualTo("a a True");
        CountDownLatch inside = new CountDownLatch(1);
        CompletableFuture<String> future = whole.later("b", entered -> {
            inside.countDown();
            whole.spin();
            return "";
        });
        inside.await();
        future.cancel(true);
        await().until(() -> events().size() == 2);
        assertThatThrownBy(() -> whole.scope("c", entered -> {
                    Thread.currentThread().interrupt();
                    return whole.seen();
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(events()).map(event -> event.substring(0, 8)).containsExactly("a left w", "b failed", "c failed");
    }

    @Test
    void aHandleIsEnteredToo() {
        assertThat(whole.manager("a").<String>enter(entered -> entered + " " + whole.seen()))
                .isEqualTo("A a a True");
        assertThat(python.eval("whole.forgiving()").enter(Py::isNone)).isTrue();
        assertThat(python.eval("whole.async_scope('b')").<String>enter(entered -> whole.seenLater()))
                .isEqualTo("b");
        assertThatThrownBy(() -> python.eval("3").enter(entered -> 1)).isInstanceOf(PyException.class);
    }

    @Test
    void aTransactionCommitsOrRollsBackAndCloseWarns(@TempDir Path folder, CapturedOutput log) throws IOException {
        Py connect = python.eval("lambda path: sqlite3.connect(path, check_same_thread=False)");
        try (Connection connection = connect.call(folder.resolve("db")).to(Connection.class)) {
            connection.execute("create table t (n)");
            connection.transaction(c -> c.execute("insert into t values (1)"));
            assertThatThrownBy(() -> connection.transaction(c -> {
                        c.execute("insert into t values (2)");
                        throw new ArithmeticException();
                    }))
                    .isInstanceOf(ArithmeticException.class);
        }
        python.eval("open(__import__('os').devnull)").to(Closeable.class).close();
        assertThat(log).doesNotContain("__exit__");
        try (Careless careless = connect.call(folder.resolve("db")).to(Careless.class)) {
            careless.execute("insert into t values (3)");
        }
        assertThat(log).contains("Careless.close() does not run __exit__ of Python's Connection");
        try (Connection connection = connect.call(folder.resolve("db")).to(Connection.class)) {
            assertThat(connection.execute("select n from t")).toIterable().containsExactly(List.of(1));
        }
    }

    interface Mistaken {
        @PyWith(self = true)
        void noManager(Runnable block);

        @PyWith
        void noBlock(String name);

        @PyWith
        String noResult(Runnable block);
    }

    @Test
    void aMethodThatCannotWorkIsRefused() {
        assertThatExceptionOfType(PyConversionException.class)
                .isThrownBy(() -> python.eval("object()").to(Mistaken.class))
                .withMessageContainingAll(
                        "has no __enter__", "needs a last parameter for the block", "is not a String");
    }
}
