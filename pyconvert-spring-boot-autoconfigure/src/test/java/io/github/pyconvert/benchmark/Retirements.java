package io.github.pyconvert.benchmark;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Callers;
import io.github.pyconvert.testing.TestPython;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAccumulator;

/** The slowest call of eight callers while two processes keep retiring, beside the quickest of their imports. */
final class Retirements {

    private static final int SECONDS = 30;

    private Retirements() {}

    public static void main(String[] arguments) {
        TestPython.runner("pyconvert.processes=2", "pyconvert.pool.retire-after-calls=2000")
                .withUserConfiguration(Application.class)
                .run(context -> {
                    Heavy module = context.getBean(Heavy.class);
                    DoubleAccumulator quickestImport = new DoubleAccumulator(Math::min, module.importSeconds());
                    DoubleAccumulator slowestCall = new DoubleAccumulator(Math::max, 0);
                    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
                    Callers.together(8, caller -> {
                        for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
                            quickestImport.accumulate(module.importSeconds());
                            slowestCall.accumulate((System.nanoTime() - start) / 1e9);
                        }
                        return true;
                    });
                    System.out.printf(
                            "Slowest call during %d retirements: %.0f ms. One import: %.0f ms%n",
                            context.getBean(PythonRuntime.class).processes().stream()
                                    .mapToLong(ProcessStatus::replacements)
                                    .sum(),
                            1000 * slowestCall.get(),
                            1000 * quickestImport.get());
                });
    }

    @PythonModule("heavy")
    interface Heavy {
        double importSeconds();
    }

    @EnablePython(modules = Heavy.class)
    static class Application {}
}
