package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonProcesses;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.engine.DefaultPyConversionService;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.CallObserver;
import io.github.pyconvert.runtime.PythonRuntime;
import java.util.Objects;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/** Starts Python, and publishes {@link Python}, {@link PythonProcesses}, {@link PyConversionService} and the built-in rules. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty(name = WithoutPython.ENABLED, matchIfMissing = true)
@Import(BuiltInRuleRegistrar.class)
final class WithPython {
    @Bean
    @ConditionalOnMissingBean
    PythonRuntime pyconvertRuntime(PyConvertProperties properties, ApplicationContext context) {
        // A mistake in these should not wait for an environment to be built.
        properties.options();
        return RuntimeFactory.start(properties, context);
    }

    @Bean
    static Generation pyconvertGeneration(ApplicationContext context) {
        return new Generation(context);
    }

    @Bean
    SmartInitializingSingleton pyconvertGenerationCheck(
            PyConvertProperties properties, PythonRuntime runtime, ConfigurableListableBeanFactory beans) {
        return () -> Generation.check(properties, runtime, beans);
    }

    @Bean
    Internals pyconvertEmbedded(
            PythonRuntime runtime,
            PyConvertProperties properties,
            ConfigurableListableBeanFactory beans,
            ObjectProvider<CallObserver> observer,
            Environment environment) {
        RuleEngine engine = new RuleEngine(
                () -> RuleBeans.collect(beans, properties.rules().disabled()),
                new Constraints(
                        beans,
                        Objects.requireNonNullElse(
                                beans.getBeanClassLoader(), getClass().getClassLoader())),
                properties.conversionLimits());
        Defaults defaults = new Defaults(properties, environment);
        Internals internals = new Internals(
                engine,
                new BoundPython(
                        runtime,
                        engine,
                        defaults.options(),
                        properties.timeout(),
                        observer.getIfAvailable(() -> CallObserver.NONE)),
                new Contracts(defaults.contracts()));
        new ModuleBeans(beans, environment).placeInGroups(internals.python());
        return internals;
    }

    @Bean
    @ConditionalOnMissingBean
    Python pyconvertPython(Internals internals) {
        return internals.python();
    }

    @Bean
    @ConditionalOnMissingBean
    PythonProcesses pyconvertProcesses(PythonRuntime runtime) {
        return runtime::restart;
    }

    /** A fallback, because a primary bean would take over every injection of a plain {@code ConversionService}. */
    @Bean
    @Fallback
    @ConditionalOnMissingBean
    PyConversionService pyConversionService(Internals internals) {
        return new DefaultPyConversionService(internals.engine(), internals.python());
    }
}
