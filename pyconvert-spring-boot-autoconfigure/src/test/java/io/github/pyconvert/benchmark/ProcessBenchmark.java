package io.github.pyconvert.benchmark;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.PythonRuntime;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.Assert;
import tools.jackson.databind.json.JsonMapper;

/** Two worker processes, beside embedding and beside an HTTP sidecar. */
public class ProcessBenchmark {

    private static final CallBenchmark.Order ORDER = new CallBenchmark.Order(7, "tea", 3, 4.5);
    private static final int STEPS = 500_000;

    @Benchmark
    public Object call(Processes processes) {
        return processes.module.quote(ORDER);
    }

    @Benchmark
    public Object callBesideABusyOne(Processes processes, Busy busy) {
        return call(processes);
    }

    @Benchmark
    public Object sidecar(Sidecar sidecar) throws IOException {
        return sidecar.quote();
    }

    @Benchmark
    public long workFromTwoCallers(Processes processes) {
        CompletableFuture<Long> other =
                CompletableFuture.supplyAsync(() -> processes.module.compute(STEPS), processes.thread);
        return processes.module.compute(STEPS) + other.join();
    }

    @Benchmark
    public long workFromOneCaller(Processes processes) {
        return processes.module.compute(STEPS) + processes.module.compute(STEPS);
    }

    @Benchmark
    public Object rows(Processes processes) {
        return processes.module.rows();
    }

    @Benchmark
    public Object rowsEmbedded(Embedded embedded) {
        return embedded.module.rows();
    }

    static AnnotationConfigApplicationContext start(String... properties) {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        TestPropertyValues.of(properties).applyTo(context);
        context.register(Application.class);
        context.refresh();
        return context;
    }

    @PythonModule("deployed")
    interface Deployed {
        CallBenchmark.Quote quote(CallBenchmark.Order order);

        long compute(int steps);

        List<Shapes.Flat> rows();
    }

    @EnablePython(modules = Deployed.class)
    static class Application {}

    @State(Scope.Benchmark)
    public static class Embedded {
        final Deployed module = start().getBean(Deployed.class);
    }

    @State(Scope.Benchmark)
    public static class Processes {
        final AnnotationConfigApplicationContext context = start("pyconvert.processes=2");
        final Deployed module = context.getBean(Deployed.class);
        final ExecutorService thread = Executors.newSingleThreadExecutor();

        @TearDown
        public void tearDown() {
            thread.shutdown();
            context.close();
        }
    }

    @State(Scope.Benchmark)
    public static class Busy {
        private volatile boolean over;
        private Future<?> work;

        @Setup(Level.Iteration)
        public void setUp(Processes processes) {
            over = false;
            work = processes.thread.submit(() -> {
                while (!over) {
                    processes.module.compute(STEPS);
                }
            });
        }

        @TearDown(Level.Iteration)
        public void tearDown() throws Exception {
            over = true;
            work.get();
        }
    }

    /** FastAPI on uvicorn with uvloop and httptools, over a connection that is kept alive. */
    @State(Scope.Benchmark)
    public static class Sidecar {
        private static final JsonMapper JSON = new JsonMapper();

        private Process server;
        private URL url;

        @Setup
        public void setUp() throws IOException {
            try (AnnotationConfigApplicationContext context = start(
                    "pyconvert.processes=1", "pyconvert.python.requirements=classpath:sidecar-requirements.txt")) {
                Path python = context.getBean(PythonRuntime.class).environment().executable();
                server = new ProcessBuilder(
                                python.toString(),
                                new ClassPathResource("python/sidecar.py")
                                        .getFile()
                                        .getPath())
                        .start();
                url = URI.create("http://127.0.0.1:" + server.inputReader().readLine() + "/quote")
                        .toURL();
                Assert.state(context.getBean(Deployed.class).quote(ORDER).equals(quote()), "The sidecar disagrees");
            }
        }

        CallBenchmark.Quote quote() throws IOException {
            URLConnection connection = url.openConnection(Proxy.NO_PROXY);
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/json");
            JSON.writeValue(connection.getOutputStream(), ORDER);
            try (InputStream body = connection.getInputStream()) {
                return JSON.readValue(body.readAllBytes(), CallBenchmark.Quote.class);
            }
        }

        @TearDown
        public void tearDown() {
            server.destroy();
        }
    }
}
