package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.util.Objects;
import jep.SharedInterpreter;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.util.Assert;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** pyconvert as an application has it, and beside it plain Jep and Jackson, over the same Python objects. */
final class Bench {

    static final JsonMapper JACKSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .build();

    static final AnnotationConfigApplicationContext CONTEXT = start(Application.class);

    private static final ThreadLocal<SharedInterpreter> JEP = ThreadLocal.withInitial(() -> {
        SharedInterpreter jep = new SharedInterpreter();
        jep.exec("import orjson, workloads");
        return jep;
    });

    private Bench() {}

    static AnnotationConfigApplicationContext start(Class<?> configuration) {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        TestPropertyValues.of("pyconvert.python.requirements=classpath:benchmark-requirements.txt")
                .applyTo(context);
        context.register(configuration);
        context.refresh();
        if (Boolean.getBoolean("withoutWalker")) {
            context.getBean(Python.class).exec("from _pyconvert.runtime import walker; walker.native = None");
        }
        return context;
    }

    /** This thread's interpreter. A peer runs on the calling thread, with no hop. */
    static SharedInterpreter jep() {
        return JEP.get();
    }

    /** Makes the data, which Jep then finds as {@code workloads.data}. */
    static Py data(String expression) {
        Python python = CONTEXT.getBean(Python.class);
        python.exec("import gc, workloads, numpy as np; workloads.data = " + expression + "; gc.collect()");
        return python.eval("workloads.data");
    }

    static void requireEqual(Object ours, Object peers) {
        Assert.state(Objects.deepEquals(ours, peers), "pyconvert and its peer disagree");
    }

    @EnablePython(modules = {CallBenchmark.Quotes.class, FluxBenchmark.Rows.class})
    static class Application {}
}
