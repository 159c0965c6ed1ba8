package io.github.pyconvert.testing;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.autoconfigure.PyConvertAutoConfiguration;
import io.github.pyconvert.runtime.PythonRuntime;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Real CPython for the tests: one shared context, and a runner for tests that need their own. */
public final class TestPython {

    public static final String REQUIREMENTS = "pyconvert.python.requirements="
            + System.getProperty("test.requirements", "classpath:test-requirements.txt");

    public static final boolean EMBEDDED = Integer.getInteger("pyconvert.processes", 0) == 0;

    private static AnnotationConfigApplicationContext shared;

    private TestPython() {}

    public static synchronized <T> T bean(Class<T> type) {
        if (shared == null) {
            AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
            TestPropertyValues.of(REQUIREMENTS).applyTo(context);
            context.register(PyConvertAutoConfiguration.class);
            context.refresh();
            withPrelude(context.getBean(Python.class));
            shared = context;
        }
        return shared.getBean(type);
    }

    public static Python python() {
        return bean(Python.class);
    }

    public static Py eval(String expression) {
        return python().eval(expression);
    }

    public static void exec(String source) {
        python().exec(source);
    }

    public static Python withPrelude(Python python) {
        python.exec("from prelude import *\nfrom pricing import Money, Tip");
        return python;
    }

    public static Python python(BeanFactory context) {
        return withPrelude(context.getBean(Python.class));
    }

    public static ApplicationContextRunner runner(String... properties) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(PyConvertAutoConfiguration.class))
                .withPropertyValues(REQUIREMENTS)
                .withPropertyValues(properties);
    }

    /** Does the work as where there is no compiler. */
    public static <T> T withoutWalker(Python python, Supplier<T> work) {
        python.exec(
                "from _pyconvert.runtime import walker\nassert walker.native\ncompiled, walker.native = walker.native, None");
        try {
            return work.get();
        } finally {
            python.exec("walker.native = compiled");
        }
    }

    /** How often the work crosses into Python. */
    public static long crossings(Runnable work) {
        PythonRuntime runtime = bean(PythonRuntime.class);
        long before = runtime.crossings();
        work.run();
        return runtime.crossings() - before;
    }
}
