package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.client.InterfaceRules;
import io.github.pyconvert.rules.BuiltInRules;
import io.github.pyconvert.rules.support.RuleList;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Makes a bean of each built-in rule, unless the application has one of the same name. */
final class BuiltInRuleRegistrar implements ImportBeanDefinitionRegistrar {

    static final String PREFIX = "pyconvert.rule.";
    static final String BUILT_IN = BuiltInRuleRegistrar.class.getName();

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    BuiltInRuleRegistrar(BeanFactory beans, Environment environment) {
        this.beans = (ConfigurableListableBeanFactory) beans;
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        register(registry);
    }

    void register(BeanDefinitionRegistry registry) {
        RuleList rules = new RuleList();
        InterfaceRules.addTo(rules, environment::resolveRequiredPlaceholders);
        BuiltInRules.addTo(rules, new ParserBeans(beans));
        rules.inbound.forEach(rule -> register(registry, rule, PyRule.class));
        rules.outbound.forEach(rule -> register(registry, rule, PyOutboundRule.class));
    }

    private static <T> void register(BeanDefinitionRegistry registry, Map.Entry<String, T> rule, Class<T> type) {
        String name = PREFIX + rule.getKey();
        if (!registry.containsBeanDefinition(name)) {
            RootBeanDefinition definition = new RootBeanDefinition(type, rule::getValue);
            definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
            // So that an application which injects its one GenericConverter by type still gets it.
            definition.setFallback(true);
            definition.setSynthetic(true);
            definition.setAttribute(BUILT_IN, true);
            SuppliedBeans.addRule(registry, name, definition);
        }
    }
}
