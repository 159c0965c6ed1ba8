package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.ParameterizedTypeReference;

class CallbackTests {

    record Point(int x, int y) {}

    interface Scorer {
        List<Point> score(Map<String, Short> weights);

        default int count() {
            return score(Map.of()).size();
        }
    }

    @Test
    void aLambdaGetsItsArgumentsAsItsOwnTypesAndRunsOnce() {
        List<Object> seen = new ArrayList<>();
        BiFunction<Object, Point, Integer> mixed = (any, point) -> {
            seen.add(any);
            return point.x();
        };
        BinaryOperator<Integer> sum = Integer::sum;

        assertThat(eval("lambda f: f(5, {'x': 1, 'y': 2})").call(mixed).to(int.class))
                .isOne();
        assertThat(seen).containsExactly(5L);
        assertThat(eval("lambda f: __import__('functools').reduce(f, range(5))")
                        .call(sum)
                        .to(int.class))
                .isEqualTo(10);
    }

    @Test
    void aFailedCastInALambdasBodyIsNotTakenForItsParameters() {
        AtomicInteger runs = new AtomicInteger();
        Function<Object, Object> body = value -> runs.incrementAndGet() + (String) value;

        assertThatThrownBy(() -> eval("lambda f: f(5)").call(body)).isInstanceOf(ClassCastException.class);
        assertThat(runs).hasValue(1);
    }

    @Test
    void genericsComeFromTheInterfaceOrFromTheCaller() {
        Scorer scorer = weights -> List.of(new Point(weights.get("a"), 0));
        Function<List<Point>, Integer> first = points -> points.get(0).y();

        assertThat(eval("lambda f: f({'a': 3})").call(scorer).repr()).isEqualTo("[{'x': 3, 'y': 0}]");
        assertThat(eval("lambda f: f([(1, 2)])")
                        .call(ToPython.typed(
                                first, new ParameterizedTypeReference<Function<List<Point>, Integer>>() {}))
                        .to(int.class))
                .isEqualTo(2);
        assertThatThrownBy(() -> eval("lambda f: f({'a': 0.5})").call(scorer))
                .hasMessage("['a']: cannot convert float 0.5 to Short: it has a fractional part");
    }

    @Test
    void aPythonCallableBecomesAnyFunctionalInterface() {
        Py function = eval("lambda weights: [(1, 2)] * (1 + len(weights))");
        Scorer scorer = function.to(Scorer.class);
        Comparator<String> byLength = eval("lambda a, b: len(a) - len(b)").to(new ParameterizedTypeReference<>() {});

        assertThat(scorer.score(Map.of("a", (short) 1))).containsExactly(new Point(1, 2), new Point(1, 2));
        assertThat(scorer.count()).isOne();
        assertThat(Stream.of("a", "ccc", "bb").sorted(byLength.reversed())).containsExactly("ccc", "bb", "a");
        assertThat(eval("lambda a, b: a is b").call(function, scorer).to(boolean.class))
                .isTrue();
        assertThat(eval("5").to(Runnable.class, null)).isNull();
        eval("object").to(Runnable.class).run();
    }

    @Test
    void aJavaExceptionComesBackAsTheOriginal() {
        IOException original = new IOException("disk");
        Callable<Object> failing = () -> {
            throw original;
        };
        exec(
                "def catching(f):\n    try:\n        f()\n    except OSError as error:\n        raise KeyError(str(error)) from error");

        assertThatThrownBy(() -> eval("lambda f: f()").call(failing)).isSameAs(original);
        assertThatThrownBy(() -> eval("catching").call(failing))
                .hasMessage("KeyError: 'java.io.IOException: disk'")
                .cause()
                .isSameAs(original);
    }

    @Test
    void aPythonExceptionComesBackAsTheOriginal() {
        exec("original = KeyError(1)");
        Runnable through = () -> exec("raise original");

        assertThat(eval("lambda f: raised(f) is original").call(through).to(boolean.class))
                .isTrue();
    }

    @Test
    void aCallbackMayCallPythonAgainEvenWithAPoolOfOne() {
        runner("pyconvert.pool.size=1", "pyconvert.timeout=20s").run(context -> {
            Python python = python(context);
            Supplier<Integer> direct = () -> python.eval("1").to(int.class);
            Supplier<Integer> fromAnotherThread =
                    () -> CompletableFuture.supplyAsync(direct).join();
            python.exec("from concurrent.futures import ThreadPoolExecutor");

            for (Supplier<Integer> callback : List.of(direct, fromAnotherThread)) {
                assertThat(python.eval("lambda f: f()").call(callback).to(int.class))
                        .isOne();
                assertThat(python.eval("lambda f: sum(ThreadPoolExecutor(3).map(lambda _: f(), range(6)))")
                                .call(callback)
                                .to(int.class))
                        .isEqualTo(6);
            }
        });
    }

    @Test
    void manyCallbacksThatWaitForOtherThreadsAllFinish() {
        runner("pyconvert.pool.size=2", "pyconvert.timeout=40s").run(context -> {
            Python python = python(context);
            Py call = python.eval("lambda f: f()");
            ExecutorService threads = Executors.newCachedThreadPool();
            Callable<Integer> callback =
                    () -> threads.submit(() -> python.eval("1").to(int.class)).get();

            assertThat(threads.invokeAll(Collections.<Callable<Integer>>nCopies(
                            80, () -> call.call(callback).to(int.class))))
                    .allSatisfy(result -> assertThat(result.get()).isOne());
            threads.shutdown();
        });
    }

    @Test
    void endlessMutualRecursionIsAnException() {
        Py again = eval("lambda f: f()");
        Runnable[] self = new Runnable[1];
        self[0] = () -> again.call(self[0]);

        assertThatThrownBy(self[0]::run)
                .hasMessageMatching("(?s)RecursionError.*|Java and Python have called each other.*");
        assertThat(eval("1").to(int.class)).isOne();
    }

    @Test
    void aJavaObjectIsFreedWhenPythonLetsGo() {
        List<Object> holder = new ArrayList<>(List.of(new Object()));
        WeakReference<Object> watcher = new WeakReference<>(holder.get(0));
        eval("id").call(holder.remove(0)).close();

        await().until(() -> {
            exec("pass");
            System.gc();
            return watcher.get() == null;
        });
    }
}
