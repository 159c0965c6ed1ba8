package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.ObjectReader;

/** Rows to a list of objects. */
@State(Scope.Thread)
public class RowsBenchmark {

    private static final ParameterizedTypeReference<Stream<Shapes.Flat>> STREAM = new ParameterizedTypeReference<>() {};

    @Param({"flat", "nested", "sparse"})
    public String shape;

    @Param({"dict", "dataclass"})
    public String kind;

    /** What flat rows become, if not plain records. */
    @Param("record")
    public String into = "record";

    @Param("100000")
    public int size;

    private Py rows;
    private ParameterizedTypeReference<? extends List<?>> type;

    private ObjectReader reader;

    @Setup
    public void setUp() {
        // Each side has rows of its own, since orjson makes an instance keep its attributes in another way.
        String made = "workloads." + kind + "_rows('" + shape + "', " + size + ")";
        rows = Bench.data(made);
        Bench.data(made).close();
        type = Shapes.FLAT_LISTS.getOrDefault(into, Shapes.LISTS.get(shape));
        reader = Bench.JACKSON.readerFor(Bench.JACKSON.constructType(type.getType()));
        Bench.requireEqual(pyconvert(), orjsonThenJackson());
    }

    @Benchmark
    public Object pyconvert() {
        return rows.to(type);
    }

    @Benchmark
    public Object asStream() {
        try (Stream<Shapes.Flat> items = rows.to(STREAM)) {
            return items.toList();
        }
    }

    @Benchmark
    public Object orjsonThenJackson() {
        return reader.readValue(Bench.jep().getValue("orjson.dumps(workloads.data)", byte[].class));
    }

    /** The floor. */
    @Benchmark
    public Object onlyAllocating() {
        List<Object> result = new ArrayList<>(size);
        for (int n = 0; n < size; n++) {
            result.add(Shapes.allocate(shape, n));
        }
        return result;
    }
}
