package io.github.pyconvert.autoconfigure;

import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.runtime.CallObserver;
import io.github.pyconvert.schema.PyJsonSchemas;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.FilteredClassLoader;

class IntegrationsTests {

    @Test
    void callsAreObservedAndThePoolHasGauges() {
        MeterRegistry meters = new SimpleMeterRegistry();
        ObservationRegistry observations = ObservationRegistry.create();
        observations.observationConfig().observationHandler(new DefaultMeterObservationHandler(meters));

        runner("pyconvert.pool.size=3")
                .withBean(ObservationRegistry.class, () -> observations)
                .run(context -> {
                    context.getBean(MeterBinder.class).bindTo(meters);
                    try (Py open = context.getBean(Python.class).eval("[]")) {
                        assertThatThrownBy(() -> open.to(int.class)).isInstanceOf(PyConversionException.class);

                        assertThat(meters.get("pyconvert.call")
                                        .tags("operation", "eval", "error", "none")
                                        .timer()
                                        .count())
                                .isOne();
                        assertThat(meters.get("pyconvert.call")
                                        .tags("operation", "convert", "error", "PyConversionException")
                                        .timer()
                                        .count())
                                .isOne();
                        assertThat(meters.get("pyconvert.pool.size").gauge().value())
                                .isEqualTo(3);
                        assertThat(meters.get("pyconvert.handles").gauge().value())
                                .isOne();
                    }
                });
    }

    @Test
    void theEndpointListsTheRulesInOrderOnceItIsExposed() {
        runner().run(context -> assertThat(context).doesNotHaveBean(PyConvertEndpoint.class));
        runner("management.endpoints.web.exposure.include=pyconvert", "pyconvert.rules.disabled=str")
                .withBean(
                        "mine",
                        PyRule.class,
                        () -> PyRule.from("builtins:int").to(String.class).convert((value, context) -> ""))
                .run(context -> {
                    PyConvertEndpoint.Report report =
                            context.getBean(PyConvertEndpoint.class).report();

                    assertThat(report.environment().version()).startsWith("3.");
                    assertThat(report.toJava())
                            .extracting(PyConvertEndpoint.Entry::name)
                            .containsSubsequence("java-object", "mine", "str", "handle", "text-to-number");
                    assertThat(report.toJava())
                            .filteredOn(rule -> !rule.enabled())
                            .extracting(PyConvertEndpoint.Entry::name)
                            .containsExactly("str");
                });
    }

    @Test
    void eachNeedsItsLibrary() {
        runner().run(context ->
                assertThat(context).hasSingleBean(HealthIndicator.class).hasSingleBean(PyJsonSchemas.class));
        runner("management.health.python.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
        runner("management.endpoints.web.exposure.include=pyconvert")
                .withClassLoader(new FilteredClassLoader(
                        "io.micrometer",
                        "org.springframework.boot.health",
                        "org.springframework.boot.actuate",
                        "com.github.victools"))
                .run(context -> assertThat(context)
                        .hasSingleBean(Python.class)
                        .doesNotHaveBean(HealthIndicator.class)
                        .doesNotHaveBean(MeterBinder.class)
                        .doesNotHaveBean(CallObserver.class)
                        .doesNotHaveBean(PyConvertEndpoint.class)
                        .doesNotHaveBean(PyJsonSchemas.class));
    }
}
