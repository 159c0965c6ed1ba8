package io.github.pyconvert.constraints;

import io.github.pyconvert.PyConversionException.Problem;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.model.Property;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.TraversableResolver;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.boot.validation.MessageInterpolatorFactory;
import org.springframework.validation.beanvalidation.SpringConstraintValidatorFactory;

/** Runs constraints through the Jakarta Validation provider. */
final class Validators {

    private static final Comparator<Problem> STABLE_ORDER =
            Comparator.comparing(Problem::path).thenComparing(Problem::reason);

    private final Validator whole;

    /** Leaves out the properties that a conversion fills in, and checks one by one. */
    private final Validator shallow;

    private final Map<List<Object>, Class<?>> holders = new ConcurrentHashMap<>();

    Validators(AutowireCapableBeanFactory beans) {
        ValidatorFactory factory = Validation.byDefaultProvider()
                .configure()
                .messageInterpolator(new MessageInterpolatorFactory().getObject())
                .constraintValidatorFactory(new SpringConstraintValidatorFactory(beans))
                .buildValidatorFactory();
        this.whole = factory.getValidator();
        this.shallow =
                factory.usingContext().traversableResolver(new ComputedOnly()).getValidator();
    }

    Constraints.Check check(Class<?> type, List<Annotation> own, boolean constrainedClass) {
        List<Class<?>> fields = own.stream()
                .<Class<?>>map(constraint ->
                        holders.computeIfAbsent(List.of(type, constraint), key -> Holders.define(type, constraint)))
                .toList();
        boolean beyondProperties = constrainedClass && ConstraintAnnotations.hasOthersThanProperties(type);
        return (value, withParts) -> {
            List<Problem> problems = new ArrayList<>(0);
            for (Class<?> holder : fields) {
                whole.validateValue(holder, Holders.FIELD, value)
                        .forEach(violation -> problems.add(new Problem("", violation.getMessage())));
            }
            if (value != null && (withParts ? constrainedClass : beyondProperties)) {
                (withParts ? whole : shallow)
                        .validate(value)
                        .forEach(violation -> problems.add(new Problem(path(violation), violation.getMessage())));
            }
            problems.sort(STABLE_ORDER);
            return problems;
        };
    }

    /** A violation's path in Python's names. */
    private static String path(ConstraintViolation<?> violation) {
        StringBuilder path = new StringBuilder();
        for (Path.Node node : violation.getPropertyPath()) {
            if (node.isInIterable()) {
                path.append('[')
                        .append(node.getIndex() != null ? node.getIndex() : "?")
                        .append(']');
            }
            if (node.getKind() == ElementKind.PROPERTY) {
                Property own = path.isEmpty() ? property(violation.getRootBeanClass(), node.getName()) : null;
                path.append('.').append(own != null ? own.pythonName() : Names.snakeCase(node.getName()));
            }
        }
        return path.toString();
    }

    private static @Nullable Property property(Class<?> owner, String name) {
        return Property.of(owner).stream()
                .filter(property -> property.isCalled(name))
                .findFirst()
                .orElse(null);
    }

    private static final class ComputedOnly implements TraversableResolver {

        @Override
        public boolean isReachable(Object bean, Path.Node node, Class<?> root, Path path, ElementType kind) {
            return Property.writable(root).stream().noneMatch(property -> property.isCalled(node.getName()));
        }

        @Override
        public boolean isCascadable(Object bean, Path.Node node, Class<?> root, Path path, ElementType kind) {
            return false;
        }
    }
}
