package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.generator.Generator;
import io.github.pyconvert.rules.BuiltInRules;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.CallObserver;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.table.NamedRule;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;

/** Follows {@code pyconvert.generate}. It writes before any bean is made, since beans may need the very sources that it writes. */
record Generation(ApplicationContext context) implements BeanFactoryPostProcessor {

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        Binder binder = Binder.get(context.getEnvironment());
        if (binder.bind("pyconvert.generate.modules", Bindable.listOf(String.class))
                        .orElse(List.of())
                        .isEmpty()
                || binder.bind("pyconvert.generate.check", Boolean.class).orElse(false)) {
            return;
        }
        PyConvertProperties properties = binder.bindOrCreate(
                "pyconvert",
                Bindable.of(PyConvertProperties.class),
                new NoUnboundElementsBindHandler(BindHandler.DEFAULT, new UnboundElementsSourceFilter()));
        try (PythonRuntime runtime = RuntimeFactory.start(properties, context)) {
            // The report is what the run is for, so no level of the log may hide it.
            System.out.println(generator(properties, runtime, beans).write());
        }
        System.out.flush();
        // As spring.context.exit does. A shutdown hook would wait for this very start to end.
        Runtime.getRuntime().halt(0);
    }

    /** Comes once the beans are there, so that each module has been imported where its interface wants it. */
    static void check(PyConvertProperties properties, PythonRuntime runtime, ConfigurableListableBeanFactory beans) {
        if (properties.generate().check()) {
            generator(properties, runtime, beans).check();
        }
    }

    /** The application's rules and limits have no say in how the declarations are read. */
    private static Generator generator(
            PyConvertProperties properties, PythonRuntime runtime, ConfigurableListableBeanFactory beans) {
        RuleList list = BuiltInRules.addTo(new RuleList(), target -> null);
        RuleEngine engine = new RuleEngine(
                () -> new RuleEngine.Rules(named(list.inbound), named(list.outbound)),
                new Constraints(beans, Generation.class.getClassLoader()),
                new ConversionLimits(500, Long.MAX_VALUE, true));
        PyConvertProperties.Generate settings = properties.generate();
        return new Generator(
                new BoundPython(runtime, engine, PyOptions.defaults(), Duration.ZERO, CallObserver.NONE),
                settings.modules(),
                settings.group(),
                Path.of(settings.directory()),
                settings.packageName());
    }

    private static <R> List<NamedRule<R>> named(List<Map.Entry<String, R>> rules) {
        return rules.stream()
                .map(rule -> new NamedRule<>(
                        rule.getKey(), rule.getValue(), ((Ordered) rule.getValue()).getOrder(), true, true, false))
                .toList();
    }
}
