package io.github.pyconvert.testing;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The module {@code fragile}. */
@PythonModule("fragile")
public interface Fragile {

    long pid(double seconds);

    Stream<Long> pids(int count);

    long pidOf(Object box);

    Py box();

    List<String> alarm();

    void segfault();

    void leave(int code);

    @PyTimeout("200ms")
    void holdTheGil();

    @PyTimeout("200ms")
    void sleep();

    @PyName("hold_the_gil")
    CompletableFuture<Void> holdTheGilSoon();

    long grow(int megabytes);

    String writeNatively();

    void garble(byte[] data, boolean thenExit);

    String startChildren();

    CompletableFuture<Long> nap(double seconds);

    long apply(LongSupplier function);

    Row echo(Row row);

    @PyName("echo")
    long[] echoArray(long[] numbers);

    Stream<Long> count(long start, int size);

    CompletableFuture<Row> echoSoon(Row row);

    CompletableFuture<Integer> promise();

    Map<String, CompletableFuture<Integer>> promises();

    static ApplicationContextRunner runner(int processes, String... properties) {
        return TestPython.runner(properties)
                .withPropertyValues("pyconvert.processes=" + processes)
                .withUserConfiguration(Only.class);
    }

    record Row(long id, String name, List<Double> scores) {}

    @EnablePython(modules = Fragile.class)
    class Only {}
}
