package io.github.pyconvert.autoconfigure;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.AotDetector;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Spring AOT cannot write code for a bean that a lambda supplies, nor name an interface that is not public. So it skips
 * the rules and the interfaces, and this bean, which holds only their names, registers them when the application starts.
 */
final class SuppliedBeans implements BeanDefinitionRegistryPostProcessor, EnvironmentAware {

    private static final String NAME = "pyconvertSuppliedBeans";
    private static final String MODULES = "modules";

    private Map<String, String> modules = Map.of();
    private boolean rules;
    private @Nullable Environment environment;

    static void addRule(BeanDefinitionRegistry registry, String name, RootBeanDefinition definition) {
        add(registry, name, definition).add("rules", true);
    }

    static void addModule(BeanDefinitionRegistry registry, String name, RootBeanDefinition definition) {
        MutablePropertyValues own = add(registry, name, definition);
        Map<Object, Object> names = new LinkedHashMap<>(own.get(MODULES) instanceof Map<?, ?> known ? known : Map.of());
        names.put(name, definition.getBeanClass().getName());
        own.add(MODULES, names);
    }

    private static MutablePropertyValues add(
            BeanDefinitionRegistry registry, String name, RootBeanDefinition definition) {
        definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
        registry.registerBeanDefinition(name, definition);
        if (!registry.containsBeanDefinition(NAME)) {
            RootBeanDefinition own = new RootBeanDefinition(SuppliedBeans.class);
            own.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
            registry.registerBeanDefinition(NAME, own);
        }
        return registry.getBeanDefinition(NAME).getPropertyValues();
    }

    /** The interface for each bean name. */
    public void setModules(Map<String, String> modules) {
        this.modules = modules;
    }

    public void setRules(boolean rules) {
        this.rules = rules;
    }

    @Override
    public void setEnvironment(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
        if (!AotDetector.useGeneratedArtifacts()) {
            return;
        }
        ConfigurableListableBeanFactory beans = (ConfigurableListableBeanFactory) registry;
        if (rules) {
            new BuiltInRuleRegistrar(beans, requireNonNull(environment)).register(registry);
        }
        modules.forEach((name, type) -> {
            if (!registry.containsBeanDefinition(name)) {
                addModule(
                        registry,
                        name,
                        new ModuleBeans(beans, requireNonNull(environment))
                                .define(ClassUtils.resolveClassName(type, beans.getBeanClassLoader())));
            }
        });
    }
}
