package io.github.pyconvert.testing;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import reactor.core.publisher.Flux;

/** The module {@code lanes}. */
@PythonModule("lanes")
public interface Lanes {

    String NOBODY = "nobody 28";

    String actAs(String name, Callable<String> callback);

    @PyName("act_as")
    CompletableFuture<String> actSoonAs(String name, Callable<String> callback);

    String actLaterAs(String name, Callable<String> callback);

    String actInThread(Callable<String> callback);

    CompletableFuture<String> actSoonAfter(double seconds, Callable<String> callback);

    int mostAtOnce(double seconds);

    String who();

    void transfer(Runnable callback);

    int total();

    void insert(String name, Runnable callback, boolean keep);

    List<String> rows();

    Py audit();

    int countSurvivors(Consumer<Py> callback);

    Stream<Integer> count(int size);

    @PyName("count")
    Flux<Integer> flux(int size);

    Stream<Integer> countLater(int size, double seconds);

    @PyName("count_later")
    Flux<Integer> fluxLater(int size, double seconds);

    Flux<Integer> countInTurn(int size);

    Stream<String> remember(String name);

    long pid(double seconds);

    @PyName("pid")
    CompletableFuture<Long> pidSoon(double seconds);

    long nap(double seconds);

    @PyName("nap")
    CompletableFuture<Long> napSoon(double seconds);

    @PyTimeout("50ms")
    void spin();

    @PyTimeout("50ms")
    void spinLater();

    @PyName("spin")
    void spinOn();

    @PyName("act_as")
    @PyTimeout("300ms")
    String actBrieflyAs(String name, Callable<String> callback);

    /** With no processes, there is one place, so that either way one call fills the pool. */
    static ApplicationContextRunner runner(int processes, String... properties) {
        return TestPython.runner("pyconvert.processes=" + processes, "pyconvert.pool.size=1", "pyconvert.timeout=20s")
                .withPropertyValues(properties)
                .withUserConfiguration(Only.class);
    }

    @EnablePython(modules = Lanes.class)
    class Only {}
}
