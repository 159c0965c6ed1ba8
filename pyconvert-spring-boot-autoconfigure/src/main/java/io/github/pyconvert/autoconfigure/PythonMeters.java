package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The gauges of pools and processes, and the meters of batches. Loaded only where Micrometer is. */
record PythonMeters(PythonRuntime runtime) implements MeterBinder {

    /** A group's gauges have names of their own, since some registries want the same tags on all meters of a name. */
    @Override
    public void bindTo(MeterRegistry registry) {
        bind(runtime, new Gauges(registry, "pyconvert.", Tags.empty()));
        runtime.groups()
                .forEach(
                        (name, group) -> bind(group, new Gauges(registry, "pyconvert.group.", Tags.of("group", name))));
    }

    private static void bind(PythonRuntime python, Gauges gauges) {
        gauges.add(
                "pool.size", "Calls that may run at once", () -> python.status().size());
        gauges.add(
                "pool.running", "Calls that hold a lane", () -> python.status().running());
        gauges.add(
                "pool.queued",
                "Calls that wait for a lane",
                () -> python.status().queued());
        gauges.add(
                "pool.stuck",
                "Calls that ignore a cancellation",
                () -> python.status().stuck());
        gauges.add("handles", "Open handles on Python objects", python::handles);
        for (ProcessStatus seat : python.processes()) {
            Supplier<ProcessStatus> now = () -> python.processes().get(seat.number());
            Gauges own = new Gauges(
                    gauges.registry, gauges.prefix, gauges.tags.and("process", String.valueOf(seat.number())));
            own.add("process.up", "Whether it is running", () -> now.get().pid() != 0 ? 1 : 0);
            own.add("process.calls", "Calls since it started", () -> now.get().calls());
            own.add(
                    "process.replacements",
                    "Processes that were in its place",
                    () -> now.get().replacements());
        }
        python.dispatcher().observeBatches((operation, waits) -> recordBatch(operation, waits, gauges.registry));
    }

    private static void recordBatch(String operation, long[] waitedNanos, MeterRegistry registry) {
        DistributionSummary.builder("pyconvert.batch.size")
                .description("Items in a batch")
                .tag("operation", operation)
                .register(registry)
                .record(waitedNanos.length);
        Timer waits = Timer.builder("pyconvert.batch.wait")
                .description("Time until an item's batch starts")
                .tag("operation", operation)
                .register(registry);
        LongStream.of(waitedNanos).forEach(nanos -> waits.record(nanos, TimeUnit.NANOSECONDS));
    }

    private record Gauges(MeterRegistry registry, String prefix, Tags tags) {

        void add(String name, String description, Supplier<Number> value) {
            Gauge.builder(prefix + name, value)
                    .description(description)
                    .tags(tags)
                    .register(registry);
        }
    }
}
