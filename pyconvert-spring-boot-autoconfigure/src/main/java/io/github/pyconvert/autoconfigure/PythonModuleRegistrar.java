package io.github.pyconvert.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PythonModule;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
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

    private void register(Class<?> type, BeanDefinitionRegistry registry) {
        if (beans instanceof ListableBeanFactory listable
                && listable.getBeanNamesForType(type, true, false).length > 0) {
            return;
        }

        String name = StringUtils.uncapitalizeAsProperty(type.getSimpleName());
        SuppliedBeans.addModule(
                registry,
                registry.isBeanNameInUse(name) ? type.getName() : name,
                new ModuleBeans(beans, environment).define(type));
    }
}
