package io.github.pyconvert.autoconfigure;

import com.github.victools.jsonschema.generator.SchemaGenerator;
import io.github.pyconvert.runtime.CallObserver;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.schema.PyJsonSchemas;
import io.github.pyconvert.schema.internal.VictoolsSchemas;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** What pyconvert adds for other libraries, each only when that library is present. */
@Configuration(proxyBeanMethods = false)
final class Integrations {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(value = SchemaGenerator.class, name = "tools.jackson.databind.JsonNode")
    static class Schemas {

        @Bean
        @ConditionalOnMissingBean
        PyJsonSchemas pyJsonSchemas(ObjectProvider<Internals> provider) {
            Internals internals = provider.getIfAvailable();
            return internals != null
                    ? new VictoolsSchemas(internals.python())
                    : WithoutPython.standIn(PyJsonSchemas.class);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    @ConditionalOnBooleanProperty(name = WithoutPython.ENABLED, matchIfMissing = true)
    static class Healthy {

        @Bean
        @ConditionalOnEnabledHealthIndicator("python")
        @ConditionalOnMissingBean(name = "pythonHealthIndicator")
        HealthIndicator pythonHealthIndicator(PythonRuntime runtime) {
            return () -> {
                PythonHealth health = PythonHealth.of(runtime);
                return Health.status(health.status())
                        .withDetails(health.details())
                        .build();
            };
        }
    }

    /** Boot 3 has the same classes in another package, which cannot be compiled against beside Boot 4. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = Boot3Health.INDICATOR)
    @ConditionalOnExpression("${management.health.python.enabled:${management.health.defaults.enabled:true}}")
    @ConditionalOnBooleanProperty(name = WithoutPython.ENABLED, matchIfMissing = true)
    static class HealthyOnBoot3 {

        @Bean
        @ConditionalOnMissingBean(name = "pythonHealthIndicator")
        static Boot3Health pythonHealthIndicator(ObjectProvider<PythonRuntime> runtime) {
            return new Boot3Health(runtime);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    @ConditionalOnBooleanProperty(name = WithoutPython.ENABLED, matchIfMissing = true)
    static class Endpoints {

        @Bean
        @ConditionalOnMissingBean
        @ConditionalOnAvailableEndpoint
        PyConvertEndpoint pyconvertEndpoint(Internals internals) {
            return new PyConvertEndpoint(internals);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    @ConditionalOnBooleanProperty(name = WithoutPython.ENABLED, matchIfMissing = true)
    static class Gauges {

        @Bean
        @ConditionalOnMissingBean(name = "pyconvertMetrics")
        MeterBinder pyconvertMetrics(PythonRuntime runtime) {
            return new PythonMeters(runtime);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ObservationRegistry.class)
    static class Observations {

        @Bean
        CallObserver pyconvertObserver(ObjectProvider<ObservationRegistry> provider) {
            SingletonSupplier<ObservationRegistry> registry =
                    SingletonSupplier.of(() -> provider.getIfUnique(() -> ObservationRegistry.NOOP));
            return operation -> {
                Observation observation = Observation.createNotStarted("pyconvert.call", registry.obtain())
                        .contextualName(operation)
                        .lowCardinalityKeyValue("operation", operation)
                        .start();
                return failure -> (failure != null ? observation.error(failure) : observation).stop();
            };
        }
    }
}
