package io.github.pyconvert.testing;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs test classes, for a forked JVM. */
public final class Suite {

    private Suite() {}

    public static void main(String[] classes) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(Arrays.stream(classes)
                                        .map(name -> DiscoverySelectors.selectClass("io.github.pyconvert." + name))
                                        .toList())
                                .build(),
                        listener);
        listener.getSummary().printFailuresTo(new PrintWriter(System.out, true, StandardCharsets.UTF_8), 10);
        System.out.println("numpy in Jep: " + TestPython.eval("bool(__import__('jep').JEP_NUMPY_ENABLED)"));
        System.out.println("numpy importable: " + TestPython.eval("bool(importlib.util.find_spec('numpy'))"));
        System.exit(
                listener.getSummary().getTotalFailureCount() == 0
                                && listener.getSummary().getTestsSucceededCount() > 0
                        ? 0
                        : 1);
    }
}
