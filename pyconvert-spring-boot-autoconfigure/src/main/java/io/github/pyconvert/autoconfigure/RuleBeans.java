package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.inbound.SpringConverters;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.table.NamedRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.GenericConverter;

/** Collects the rule beans in creation order: the application's as declared, then the built-in ones. */
final class RuleBeans {

    private final ConfigurableListableBeanFactory beans;
    private final List<String> disabled;
    private final List<NamedRule<PyRule>> inbound = new ArrayList<>();
    private final List<NamedRule<PyOutboundRule>> outbound = new ArrayList<>();

    private RuleBeans(ConfigurableListableBeanFactory beans, List<String> disabled) {
        this.beans = beans;
        this.disabled = disabled;
    }

    static RuleEngine.Rules collect(ConfigurableListableBeanFactory beans, List<String> disabled) {
        RuleBeans found = new RuleBeans(beans, disabled);
        Set<String> converters = Set.of(beans.getBeanNamesForType(Converter.class, false, false));
        Set<String> generic = Set.of(beans.getBeanNamesForType(GenericConverter.class, false, false));
        beans.getBeanNamesIterator().forEachRemaining(name -> {
            if (generic.contains(name)) {
                found.addGeneric(name);
            } else if (converters.contains(name)) {
                found.addPlain(name);
            }
        });
        found.checkDisabled();
        found.inbound.sort(Comparator.comparing(NamedRule::builtIn));
        found.outbound.sort(Comparator.comparing(NamedRule::builtIn));
        return new RuleEngine.Rules(List.copyOf(found.inbound), List.copyOf(found.outbound));
    }

    private void addGeneric(String name) {
        GenericConverter bean = beans.getBean(name, GenericConverter.class);
        if (bean instanceof PyOutboundRule rule) {
            outbound.add(rule(name, bean, rule));
        } else {
            List<PyRule> rules = bean instanceof PyRule rule ? List.of(rule) : SpringConverters.adapt(bean);
            rules.forEach(rule -> inbound.add(rule(name, bean, rule)));
        }
    }

    @SuppressWarnings("unchecked")
    private void addPlain(String name) {
        ResolvableType type = typeAs(beans, name, Converter.class);
        if (type.resolveGeneric(0) == Py.class) {
            Converter<Py, ?> bean = beans.getBean(name, Converter.class);
            inbound.add(rule(name, bean, SpringConverters.adapt(bean, type.getGeneric(1))));
        }
    }

    /** A lambda's class has no type arguments, but the method that declares its bean has. */
    static ResolvableType typeAs(ConfigurableListableBeanFactory beans, String name, Class<?> kind) {
        ResolvableType type = beans.containsBeanDefinition(name)
                ? beans.getMergedBeanDefinition(name).getResolvableType().as(kind)
                : ResolvableType.NONE;
        return type.resolveGeneric(0) != null
                ? type
                : ResolvableType.forClass(beans.getType(name)).as(kind);
    }

    private <R> NamedRule<R> rule(String beanName, Object bean, R rule) {
        boolean builtIn = beans.containsBeanDefinition(beanName)
                && beans.getBeanDefinition(beanName).hasAttribute(BuiltInRuleRegistrar.BUILT_IN);
        String name = beanName.startsWith(BuiltInRuleRegistrar.PREFIX)
                ? beanName.substring(BuiltInRuleRegistrar.PREFIX.length())
                : beanName;
        Order annotation = builtIn ? null : beans.findAnnotationOnBean(beanName, Order.class);
        int order = annotation != null
                ? annotation.value()
                : bean instanceof Ordered ordered ? ordered.getOrder() : PyRule.DEFAULT_ORDER;
        return new NamedRule<>(
                name,
                rule,
                order,
                builtIn,
                !disabled.contains(name),
                !builtIn && usesPython(beanName, new HashSet<>()));
    }

    private boolean usesPython(String bean, Set<String> seen) {
        return beans.isTypeMatch(bean, Internals.class)
                || (seen.add(bean)
                        && Stream.of(beans.getDependenciesForBean(bean))
                                .anyMatch(other -> beans.containsBean(other) && usesPython(other, seen)));
    }

    private void checkDisabled() {
        List<String> names = Stream.concat(inbound.stream(), outbound.stream())
                .map(NamedRule::name)
                .toList();
        for (String name : disabled) {
            if (!names.contains(name)) {
                throw new InvalidConfigurationPropertyValueException(
                        "pyconvert.rules.disabled",
                        name,
                        "There is no such rule. The nearest names are " + Names.nearest(name, names) + ".");
            }
        }
    }
}
