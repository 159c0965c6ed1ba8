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

    private final ValidatorFactory factory;
    private final Validator whole;

    /** Leaves out the properties that a conversion fills in, and checks one by one. */
    private final Validator shallow;

    private final Map<List<Object>, FieldCheck> checks = new ConcurrentHashMap<>();

    Validators(AutowireCapableBeanFactory beans) {
        this.factory = Validation.byDefaultProvider()
                .configure()
                .messageInterpolator(new MessageInterpolatorFactory().getObject())
                .constraintValidatorFactory(new SpringConstraintValidatorFactory(beans))
                .buildValidatorFactory();
        this.whole = factory.getValidator();
        this.shallow =
                factory.usingContext().traversableResolver(new ComputedOnly()).getValidator();
    }

    Constraints.Check check(Class<?> type, List<Annotation> own, boolean constrainedClass) {
        FieldCheck[] fields = own.stream()
                .map(constraint -> checks.computeIfAbsent(
                        List.of(type, constraint), key -> new FieldCheck(factory, type, constraint)))
                .toArray(FieldCheck[]::new);
        boolean beyondProperties = constrainedClass && ConstraintAnnotations.hasOthersThanProperties(type);
        return (value, withParts) -> {
            boolean asObject = value != null && (withParts ? constrainedClass : beyondProperties);
            boolean passes = !asObject;
            for (int i = 0; passes && i < fields.length; i++) {
                passes = fields[i].surelyPasses(value);
            }
            return passes ? List.of() : violations(value, fields, !asObject ? null : withParts ? whole : shallow);
        };
    }

    /** @param ofObject what checks the constraints of the value's own class, if they are to be checked */
    private List<Problem> violations(@Nullable Object value, FieldCheck[] fields, @Nullable Validator ofObject) {
        List<Problem> problems = new ArrayList<>(0);
        for (FieldCheck field : fields) {
            whole.validateValue(field.holder, Holders.FIELD, value)
                    .forEach(violation -> problems.add(new Problem("", violation.getMessage())));
        }
        if (ofObject != null) {
            ofObject.validate(value)
                    .forEach(violation -> problems.add(new Problem(path(violation), violation.getMessage())));
        }
        problems.sort(STABLE_ORDER);
        return problems;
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
