package io.github.pyconvert.testing;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The module {@code stateful}. */
@PythonModule("stateful")
public interface Stateful {

    BigDecimal rounded(String text);

    String become(String name);

    String importAs(String name);

    String third();

    Stream<String> thirds(int digits);

    Stream<String> thirdsLater(int digits);

    Stream<Integer> rows(int count);

    @PyName("rows")
    Py rowsHandle(int count);

    Stream<Integer> rowsOfOpenCursor(int count);

    InputStream fileOfRows(int count);

    Iterator<Integer> meeting(Py barrier);

    int total(Object numbers);

    String lazilyImported();

    long oldStyleAsync();

    String apply(Callable<String> function);

    @PyName("apply")
    @PyTimeout("500ms")
    String applyBriefly(Callable<String> function);

    @PyName("apply")
    CompletableFuture<String> applySoon(Callable<String> function);

    String applyLater(Callable<String> function);

    @PyName("apply_later")
    CompletableFuture<String> applyLaterSoon(Callable<String> function);

    List<String> applications(Callable<String> function);

    String applyInThread(Callable<String> function);

    void log(String text);

    void logLater(String text);

    @PyName("log_later")
    CompletableFuture<Void> logLaterSoon(String text);

    CompletableFuture<Double> nap(double seconds);

    @PyTimeout("200ms")
    void runAway(boolean inChild);

    @PyName("run_away")
    @PyTimeout("200ms")
    CompletableFuture<Void> runAwaySoon(boolean inChild);

    @PyTimeout("100ms")
    void blockLoop(double seconds);

    @PyTimeout("500ms")
    void cleanUpSlowly();

    static ApplicationContextRunner runner(String... properties) {
        return TestPython.runner(properties).withUserConfiguration(Only.class);
    }

    @EnablePython(modules = Stateful.class)
    class Only {}
}
