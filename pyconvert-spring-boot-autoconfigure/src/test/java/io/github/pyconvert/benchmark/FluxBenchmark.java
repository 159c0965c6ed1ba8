package io.github.pyconvert.benchmark;

import io.github.pyconvert.PythonModule;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import reactor.core.publisher.Flux;

/** A generator of rows as a {@code Flux} of records. */
@State(Scope.Thread)
public class FluxBenchmark {

    @Param({"scalars", "flat"})
    public String shape;

    @Param("100000")
    public int size;

    private Rows rows;

    @Setup
    public void setUp() {
        Bench.data("workloads.dict_rows('flat', " + size + ")").close();
        rows = Bench.CONTEXT.getBean(Rows.class);
        Bench.requireEqual(pyconvert().size(), size);
    }

    @Benchmark
    public List<?> pyconvert() {
        return items().collectList().block();
    }

    /** {@link Work} runs this one with an earlier release in place of these classes. */
    @Benchmark
    public List<?> released() {
        return pyconvert();
    }

    private Flux<?> items() {
        return shape.equals("flat") ? rows.flatRows() : rows.scalarRows();
    }

    @PythonModule("workloads")
    interface Rows {
        Flux<Shapes.Flat> flatRows();

        Flux<TableBenchmark.Row> scalarRows();
    }
}
