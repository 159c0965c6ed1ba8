package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import java.nio.ByteBuffer;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Records to a list of dicts. Both sides include freeing it. */
@State(Scope.Thread)
public class OutboundBenchmark {

    @Param({"flat", "nested"})
    public String shape;

    @Param("100000")
    public int size;

    private List<?> records;
    private Py length;
    private ByteBuffer json;

    @Setup
    public void setUp() {
        Python python = Bench.CONTEXT.getBean(Python.class);
        records =
                Bench.data("workloads.dict_rows('" + shape + "', " + size + ")").to(Shapes.LISTS.get(shape));
        length = python.eval("len");
        json = ByteBuffer.allocateDirect(Bench.JACKSON.writeValueAsBytes(records).length);
        Bench.jep().set("json", json);
        Bench.requireEqual(pyconvert(), jacksonThenOrjson());
        Bench.requireEqual(
                python.eval("lambda rows: rows == workloads.data").call(records).to(Boolean.class), true);
        Bench.requireEqual(Bench.jep().getValue("orjson.loads(memoryview(json)) == workloads.data"), true);
    }

    @Benchmark
    public Object pyconvert() {
        return length.call(records).to(Long.class);
    }

    /** The bytes go through a direct buffer, which is the quickest way that Jep has. */
    @Benchmark
    public Object jacksonThenOrjson() {
        json.put(0, Bench.JACKSON.writeValueAsBytes(records));
        return Bench.jep().getValue("len(orjson.loads(memoryview(json)))");
    }
}
