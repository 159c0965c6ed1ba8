package io.github.pyconvert.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Fragile;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Python's own futures, embedded and in a worker process. */
@ParameterizedClass
@ValueSource(ints = {0, 1})
record FutureTests(int processes) {

    record Square(long value) {}

    @PythonModule("cluster")
    interface Cluster {
        void start();

        void stop();

        CompletableFuture<Square> square(int number, double seconds);

        String status();
    }

    @EnablePython(modules = Cluster.class)
    static class WithCluster {}

    @Test
    void aFutureHoldsNoWorkerAndPassesACancelOn() {
        Fragile.runner(processes, "pyconvert.pool.size=1").run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("from fragile import futures; futures.clear()");
            List<CompletableFuture<Integer>> all = Stream.generate(context.getBean(Fragile.class)::promise)
                    .limit(4)
                    .toList();
            await().until(() -> python.eval("futures").length() == 4);

            python.exec(
                    "futures[0].set_result(5); futures[1].set_exception(KeyError('no')); futures[2].set_result(0.5)");
            all.get(3).cancel(true);

            assertThat(all.get(0).join()).isEqualTo(5);
            assertThatThrownBy(all.get(1)::join)
                    .cause()
                    .isInstanceOf(PyException.class)
                    .hasMessage("KeyError: 'no'");
            assertThatThrownBy(all.get(2)::join).hasCauseInstanceOf(PyConversionException.class);
            await().until(() -> python.eval("futures[3].cancelled()").to(boolean.class));
        });
    }

    @Test
    void futuresAndAwaitablesConvertAtAnyDepth() {
        Fragile.runner(processes).run(context -> {
            Map<String, CompletableFuture<Integer>> both =
                    context.getBean(Fragile.class).promises();

            assertThat(both.get("b").join()).isEqualTo(2);
            assertThat(both.get("a")).isNotDone();
            context.getBean(Python.class).exec("import fragile; fragile.futures[-1].set_result(1)");
            assertThat(both.get("a").join()).isOne();
        });
    }

    @Test
    void aDaskFutureIsOneToo() {
        Fragile.runner(processes, "pyconvert.pool.size=1", "logging.level.python.distributed=warn")
                .withUserConfiguration(WithCluster.class)
                .run(context -> {
                    Cluster cluster = context.getBean(Cluster.class);
                    cluster.start();
                    CompletableFuture<Square> slow = cluster.square(2, 2);
                    await().ignoreExceptions().until(cluster::status, "pending"::equals);
                    slow.cancel(true);
                    await().until(cluster::status, "cancelled"::equals);

                    assertThat(IntStream.rangeClosed(1, 5).mapToObj(n -> cluster.square(n, 0.01)).toList().stream()
                                    .map(each -> each.join().value()))
                            .containsExactly(1L, 4L, 9L, 16L, 25L);
                    assertThatThrownBy(cluster.square(0, 0)::join).cause().hasMessageStartingWith("ZeroDivisionError");
                    cluster.stop();
                });
    }
}
