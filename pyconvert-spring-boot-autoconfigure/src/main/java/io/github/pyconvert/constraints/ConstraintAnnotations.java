package io.github.pyconvert.constraints;

import io.github.pyconvert.Finite;
import io.github.pyconvert.MultipleOf;
import io.github.pyconvert.model.Property;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotationUtils;

/** Recognises constraints by name, so that nothing of Jakarta Validation is loaded for a target that has none. */
public final class ConstraintAnnotations {

    private static final ClassValue<Boolean> CONSTRAINED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return !type.isArray() && lineage(type).anyMatch(owner -> declaresAny(owner, Set.of()));
        }
    };

    private ConstraintAnnotations() {}

    /** The constraints among some annotations, with repeated ones taken out of their containers. */
    public static List<Annotation> among(List<Annotation> annotations) {
        return annotations.stream()
                .flatMap(annotation -> !isConstraint(annotation)
                                && AnnotationUtils.getValue(annotation) instanceof Annotation[] repeated
                        ? Arrays.stream(repeated)
                        : Stream.of(annotation))
                .filter(ConstraintAnnotations::isConstraint)
                .distinct()
                .toList();
    }

    /** Whether a class has a constraint on itself or on any member. */
    static boolean isConstrained(Class<?> type) {
        return CONSTRAINED.get(type);
    }

    /** Whether a class has constraints that are not on a property which a conversion fills in. */
    static boolean hasOthersThanProperties(Class<?> type) {
        Set<String> filled = new HashSet<>();
        for (Property property : Property.writable(type)) {
            filled.add(property.javaName());
            Stream.ofNullable(property.field()).forEach(field -> filled.add(field.getName()));
            Stream.of(property.getter(), property.setter())
                    .filter(Objects::nonNull)
                    .forEach(method -> filled.add(method.getName()));
        }
        return lineage(type).anyMatch(owner -> declaresAny(owner, filled));
    }

    private static boolean isConstraint(Annotation annotation) {
        return annotation instanceof Finite
                || annotation instanceof MultipleOf
                || Arrays.stream(annotation.annotationType().getAnnotations())
                        .anyMatch(meta -> meta.annotationType().getName().equals("jakarta.validation.Constraint"));
    }

    /** The class and its supertypes, short of the JDK's. */
    private static Stream<Class<?>> lineage(Class<?> type) {
        Stream<Class<?>> parents =
                Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()));
        return Property.isPlatformClass(type)
                ? Stream.of()
                : Stream.concat(Stream.of(type), parents.flatMap(ConstraintAnnotations::lineage));
    }

    private static boolean declaresAny(Class<?> type, Set<String> except) {
        return hasAny(type)
                || Arrays.stream(type.getDeclaredFields())
                        .filter(field -> !except.contains(field.getName()))
                        .anyMatch(field -> hasAny(field) || hasAnyWithin(field.getAnnotatedType()))
                || Arrays.stream(type.getDeclaredMethods())
                        .filter(method -> !except.contains(method.getName()))
                        .anyMatch(method -> hasAny(method) || hasAnyWithin(method.getAnnotatedReturnType()));
    }

    private static boolean hasAnyWithin(AnnotatedType type) {
        return hasAny(type)
                || (type instanceof AnnotatedParameterizedType generic
                        && Arrays.stream(generic.getAnnotatedActualTypeArguments())
                                .anyMatch(ConstraintAnnotations::hasAnyWithin));
    }

    private static boolean hasAny(AnnotatedElement element) {
        return !among(List.of(element.getAnnotations())).isEmpty();
    }
}
