package io.github.pyconvert.benchmark;

import io.github.pyconvert.Python;
import io.github.pyconvert.benchmark.CallBenchmark.Order;
import io.github.pyconvert.benchmark.CallBenchmark.Quote;
import io.github.pyconvert.runtime.PythonRuntime;
import java.io.IOException;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.io.ClassPathResource;
import pemja.core.PythonInterpreter;
import pemja.core.PythonInterpreterConfig;

/** A small call beside Pemja's, which runs on the caller's thread with no time limit. Each embeds Python in a JVM of its own. */
public class PemjaBenchmark {

    private static final Order ORDER = new Order(7, "tea", 3, 4.5);
    private static final Quote QUOTE = new Quote(7, 13.5, "EUR");

    @Benchmark
    public Object pyconvert(Ours ours) {
        return ours.quotes.quote(ORDER);
    }

    @Benchmark
    public Object pemja(Peer peer) {
        return peer.quote();
    }

    @State(Scope.Thread)
    public static class Ours {
        CallBenchmark.Quotes quotes;

        @Setup
        public void setUp() {
            quotes = Bench.CONTEXT.getBean(CallBenchmark.Quotes.class);
            Bench.requireEqual(quotes.quote(ORDER), QUOTE);
        }
    }

    @State(Scope.Thread)
    public static class Peer {
        private PythonInterpreter interpreter;

        @Setup
        public void setUp() throws IOException {
            try (AnnotationConfigApplicationContext context = ProcessBenchmark.start(
                    "pyconvert.processes=1", "pyconvert.python.requirements=classpath:pemja-requirements.txt")) {
                String packages = context.getBean(Python.class)
                        .eval("__import__('sysconfig').get_path('purelib')")
                        .to(String.class);
                interpreter = new PythonInterpreter(PythonInterpreterConfig.newBuilder()
                        .setPythonExec(context.getBean(PythonRuntime.class)
                                .environment()
                                .executable()
                                .toString())
                        .addPythonPaths(
                                packages,
                                new ClassPathResource("python/workloads.py")
                                        .getFile()
                                        .getParent())
                        .build());
            }
            interpreter.exec("from workloads import quote");
            if (!quote().equals(QUOTE)) {
                throw new IllegalStateException("pyconvert and its peer disagree");
            }
        }

        /** The records are taken apart and built by hand, which is the quickest way that Pemja allows. */
        Quote quote() {
            Map<?, ?> quote = (Map<?, ?>) interpreter.invoke("quote", (Object)
                    Map.of("id", ORDER.id(), "sku", ORDER.sku(), "quantity", ORDER.quantity(), "price", ORDER.price()));
            return new Quote((Long) quote.get("id"), (Double) quote.get("total"), (String) quote.get("currency"));
        }
    }
}
