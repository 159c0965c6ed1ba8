package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.JavaType;

/** A frame to {@code List<record>}. */
@State(Scope.Thread)
public class FrameBenchmark {

    private static final ParameterizedTypeReference<List<Row>> TYPE = new ParameterizedTypeReference<>() {};
    private static final JavaType JACKSON_TYPE = Bench.JACKSON.constructType(TYPE.getType());

    @Param("100000")
    public int size;

    private Py frame;

    @Setup
    public void setUp() {
        frame = Bench.data("workloads.frame(" + size + ")");
        Bench.requireEqual(pyconvert(), toDictThenJepThenJackson());
    }

    @Benchmark
    public Object pyconvert() {
        return frame.to(TYPE);
    }

    @Benchmark
    public Object toDictThenJepThenJackson() {
        return Bench.JACKSON.convertValue(Bench.jep().getValue("workloads.data.to_dict('records')"), JACKSON_TYPE);
    }

    record Row(long id, String name, double score, boolean active) {}
}
