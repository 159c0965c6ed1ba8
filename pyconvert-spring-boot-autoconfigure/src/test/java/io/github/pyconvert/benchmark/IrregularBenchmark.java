package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.core.ParameterizedTypeReference;

/** Nested JSON-like data to {@code Map<String, Object>}. */
@State(Scope.Thread)
public class IrregularBenchmark {

    private static final ParameterizedTypeReference<Map<String, Object>> TYPE = new ParameterizedTypeReference<>() {};

    @Param("100000")
    public int size;

    private Py data;

    @Setup
    public void setUp() {
        data = Bench.data("workloads.irregular(" + size + ")");
        Bench.requireEqual(pyconvert(), jep());
    }

    @Benchmark
    public Object pyconvert() {
        return data.to(TYPE);
    }

    @Benchmark
    public Object jep() {
        return Bench.jep().getValue("workloads.data");
    }
}
