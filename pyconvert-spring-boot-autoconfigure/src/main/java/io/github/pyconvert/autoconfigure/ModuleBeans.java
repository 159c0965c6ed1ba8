package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.client.PythonModules;
import io.github.pyconvert.runtime.BoundPython;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.env.Environment;

/** The bean definitions of {@link PythonModule} interfaces. */
record ModuleBeans(BeanFactory beans, Environment environment) {

    <T> RootBeanDefinition define(Class<T> type) {
        if (!environment.getProperty(WithoutPython.ENABLED, Boolean.class, true)) {
            return new RootBeanDefinition(type, () -> WithoutPython.standIn(type));
        }
        RootBeanDefinition definition = new RootBeanDefinition(type, () -> implement(type));
        // So that Python outlives whatever uses this bean.
        definition.setDependsOn("pyconvertEmbedded");
        return definition;
    }

    /** Comes before any bean can import a module by name, which would otherwise bring it into the wrong process. */
    void placeInGroups(BoundPython python) {
        if (!python.runtime().groups().isEmpty() && beans instanceof ListableBeanFactory listable) {
            for (String name : listable.getBeanDefinitionNames()) {
                Class<?> type = beans.getType(name, false);
                PythonModule module = type != null ? type.getAnnotation(PythonModule.class) : null;
                if (type != null
                        && module != null
                        && python.runtime().hasGroup(environment.resolvePlaceholders(module.group()))) {
                    PythonModules.place(type, python, environment::resolveRequiredPlaceholders);
                }
            }
        }
    }

    private <T> T implement(Class<T> type) {
        // A module with a thread of its own has to be imported there, before any other module imports it.
        if (!hasThread(type) && beans instanceof ListableBeanFactory listable) {
            Stream.of(listable.getBeanNamesForAnnotation(PythonModule.class))
                    .filter(name -> hasThread(beans.getType(name)))
                    .forEach(beans::getBean);
        }
        return beans.getBean(Internals.class).implement(type, environment::resolveRequiredPlaceholders);
    }

    private static boolean hasThread(@Nullable Class<?> type) {
        PythonModule module = type != null ? type.getAnnotation(PythonModule.class) : null;
        return module != null && !module.thread().isEmpty();
    }
}
