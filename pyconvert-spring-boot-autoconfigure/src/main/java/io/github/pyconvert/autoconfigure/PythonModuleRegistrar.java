package io.github.pyconvert.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.client.PythonModules;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Makes a bean of each {@link PythonModule} interface: those that {@link EnablePython} lists, or the application's. */
record PythonModuleRegistrar(BeanFactory beans, Environment environment, ResourceLoader resources)
        implements ImportBeanDefinitionRegistrar {

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        MergedAnnotation<EnablePython> listed = metadata.getAnnotations().get(EnablePython.class);
        for (Class<?> type : listed.isPresent() ? List.of(listed.getClassArray("modules")) : scan()) {
            register(type, registry);
        }
    }

    private List<Class<?>> scan() {
        var scanner = new ClassPathScanningCandidateComponentProvider(false, environment) {
            @Override
            protected boolean isCandidateComponent(AnnotatedBeanDefinition definition) {
                return definition.getMetadata().isInterface()
                        && !definition.getMetadata().isAnnotation();
            }
        };
        scanner.setResourceLoader(resources);
        scanner.addIncludeFilter(new AnnotationTypeFilter(PythonModule.class, false));
        return (AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.<String>of())
                .stream()
                        .flatMap(name -> scanner.findCandidateComponents(name).stream())
                        .<Class<?>>map(found -> ClassUtils.resolveClassName(
                                requireNonNull(found.getBeanClassName()), resources.getClassLoader()))
                        .toList();
    }

    private <T> T implement(Class<T> type) {
        // A module with a thread of its own has to be imported there, before any other module imports it.
        if (!hasThread(type) && beans instanceof ListableBeanFactory listable) {
            Stream.of(listable.getBeanNamesForAnnotation(PythonModule.class))
                    .filter(name -> hasThread(beans.getType(name)))
                    .forEach(beans::getBean);
        }
        return PythonModules.implement(
                type, beans.getBean(Internals.class).python(), environment::resolveRequiredPlaceholders);
    }

    private static boolean hasThread(@Nullable Class<?> type) {
        PythonModule module = type != null ? type.getAnnotation(PythonModule.class) : null;
        return module != null && !module.thread().isEmpty();
    }

    private <T> void register(Class<T> type, BeanDefinitionRegistry registry) {
        if (beans instanceof ListableBeanFactory listable
                && listable.getBeanNamesForType(type, true, false).length > 0) {
            return;
        }
        RootBeanDefinition definition = new RootBeanDefinition(type, () -> implement(type));
        // So that Python outlives whatever uses this bean.
        definition.setDependsOn("pyconvertEmbedded");
        String name = StringUtils.uncapitalizeAsProperty(type.getSimpleName());
        registry.registerBeanDefinition(registry.isBeanNameInUse(name) ? type.getName() : name, definition);
    }
}
