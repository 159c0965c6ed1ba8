package io.github.pyconvert.model;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.ClassUtils;

/**
 * A Java type with the annotations on each of its parts. Spring's {@code TypeDescriptor} will not do as a cache key: it
 * loses those annotations, and equates {@code List<String>[]} with {@code List<Integer>[]}.
 */
record JavaType(
        Class<?> raw, List<JavaType> arguments, @Nullable JavaType component, List<Annotation> annotations) {

    static final JavaType OBJECT = of(Object.class);

    private static final Annotation LOWER = AnnotationUtils.synthesizeAnnotation(LowerBound.class);

    static JavaType of(Class<?> type) {
        return new JavaType(type, List.of(), type.isArray() ? of(type.getComponentType()) : null, List.of());
    }

    static JavaType of(ParameterizedTypeReference<?> reference) {
        if (reference.getClass().getAnnotatedSuperclass() instanceof AnnotatedParameterizedType parent) {
            AnnotatedType argument = parent.getAnnotatedActualTypeArguments()[0];
            if (argument.getType().equals(reference.getType())) {
                return of(argument, Map.of());
            }
        }
        return of(ResolvableType.forType(reference), 0);
    }

    static JavaType of(TypeDescriptor descriptor) {
        JavaType resolved = of(descriptor.getResolvableType(), 0);
        AnnotatedType declared = declaration(descriptor.getSource());
        if (declared != null
                && ResolvableType.forType(declared.getType())
                        .toString()
                        .equals(descriptor.getResolvableType().toString())) {
            JavaType annotated = of(declared, Map.of());
            resolved = annotated.toString().equals(resolved.toString()) ? annotated : resolved;
        }
        return resolved.declaredWith(List.of(descriptor.getAnnotations()));
    }

    static JavaType of(AnnotatedType type, Map<TypeVariable<?>, JavaType> bindings) {
        List<Annotation> own = List.of(type.getAnnotations());
        if (type instanceof AnnotatedArrayType array) {
            return arrayOf(of(array.getAnnotatedGenericComponentType(), bindings))
                    .with(own);
        } else if (type instanceof AnnotatedWildcardType wildcard) {
            AnnotatedType[] lower = wildcard.getAnnotatedLowerBounds();
            return of(lower.length > 0 ? lower[0] : wildcard.getAnnotatedUpperBounds()[0], bindings)
                    .with(own);
        } else if (type.getType() instanceof TypeVariable<?> variable) {
            return bindings.getOrDefault(variable, of(erasure(variable))).with(own);
        }
        List<JavaType> arguments = type instanceof AnnotatedParameterizedType parameterized
                ? Arrays.stream(parameterized.getAnnotatedActualTypeArguments())
                        .map(argument -> of(argument, bindings))
                        .toList()
                : List.of();
        boolean lower = type.getType() instanceof ParameterizedType generic
                && generic.getRawType() == Class.class
                && generic.getActualTypeArguments()[0] instanceof WildcardType wildcard
                && wildcard.getLowerBounds().length > 0;
        return new JavaType(
                erasure(type.getType()), lower ? List.of(arguments.get(0).with(List.of(LOWER))) : arguments, null, own);
    }

    /** @param depth guards against a variable that is bounded by itself, as in {@code T extends Comparable<T>} */
    private static JavaType of(ResolvableType type, int depth) {
        if (type.isArray()) {
            return arrayOf(of(type.getComponentType(), depth));
        }
        boolean raw = depth > 32 || Arrays.stream(type.getGenerics()).allMatch(generic -> generic.resolve() == null);
        List<JavaType> arguments = raw
                ? List.of()
                : Arrays.stream(type.getGenerics())
                        .map(generic -> of(generic, depth + 1))
                        .toList();
        return new JavaType(type.toClass(), arguments, null, List.of());
    }

    private static JavaType arrayOf(JavaType component) {
        return new JavaType(component.raw.arrayType(), List.of(), component, List.of());
    }

    private static @Nullable AnnotatedType declaration(Object source) {
        if (source instanceof Field field) {
            return field.getAnnotatedType();
        } else if (source instanceof MethodParameter parameter) {
            return parameter.getParameterIndex() < 0
                    ? parameter.getExecutable().getAnnotatedReturnType()
                    : parameter.getParameter().getAnnotatedType();
        }
        return null;
    }

    private static Class<?> erasure(Type type) {
        if (type instanceof TypeVariable<?> variable) {
            return erasure(variable.getBounds()[0]);
        }
        return (Class<?>) (type instanceof ParameterizedType parameterized ? parameterized.getRawType() : type);
    }

    JavaType with(List<Annotation> more) {
        return more.isEmpty()
                ? this
                : new JavaType(
                        raw,
                        arguments,
                        component,
                        Stream.concat(annotations.stream(), more.stream())
                                .distinct()
                                .toList());
    }

    /** Java puts the {@code @Size} of {@code @Size int[] x} both on the declaration and on {@code int}; it means the first. */
    JavaType declaredWith(List<Annotation> declared) {
        return new JavaType(raw, arguments, component != null ? component.without(declared) : null, annotations)
                .with(declared);
    }

    private JavaType without(List<Annotation> unwanted) {
        return component != null
                ? new JavaType(raw, arguments, component.without(unwanted), annotations)
                : new JavaType(
                        raw,
                        arguments,
                        null,
                        annotations.stream().filter(a -> !unwanted.contains(a)).toList());
    }

    /** The values of this class's own type variables. One that is not known has its bound. */
    Map<TypeVariable<?>, JavaType> bindings() {
        Map<TypeVariable<?>, JavaType> bindings = new HashMap<>();
        TypeVariable<?>[] variables = raw.getTypeParameters();
        for (int i = 0; i < variables.length; i++) {
            Class<?> bound = erasure(variables[i]);
            // The items of a batch may be of a primitive type.
            boolean known = i < arguments.size() && ClassUtils.isAssignable(bound, arguments.get(i).raw);
            bindings.put(variables[i], known ? arguments.get(i) : of(bound));
        }
        return bindings;
    }

    /** This type as one of its supertypes, or {@code null} if it is not one. */
    @Nullable
    JavaType as(Class<?> supertype) {
        if (raw == supertype) {
            return this;
        }
        return parents()
                .filter(parent -> supertype.isAssignableFrom(erasure(parent.getType())))
                .findFirst()
                .map(parent -> of(parent, bindings()).as(supertype))
                .orElse(null);
    }

    JavaType argument(Class<?> supertype, int index) {
        JavaType viewed = as(supertype);
        return viewed == null
                ? OBJECT
                : viewed.bindings().getOrDefault(supertype.getTypeParameters()[index], OBJECT);
    }

    /** A direct subclass, with those of its variables that it passes up to this type. */
    JavaType subtype(Class<?> subclass) {
        Map<Type, JavaType> passed = new HashMap<>();
        of(subclass).parents().forEach(parent -> {
            if (parent.getType() instanceof ParameterizedType parameterized && parameterized.getRawType() == raw) {
                for (int i = 0; i < arguments.size(); i++) {
                    passed.put(parameterized.getActualTypeArguments()[i], arguments.get(i));
                }
            }
        });
        List<JavaType> own = Arrays.stream(subclass.getTypeParameters())
                .map(variable -> passed.getOrDefault(variable, of(erasure(variable))))
                .toList();
        return new JavaType(subclass, own, null, List.of());
    }

    /**
     * Whether an instance of a subclass has the type arguments that this type asks for. A {@code Range} is a {@code
     * List<Long>}, and so no {@code List<Integer>}. A generic subclass is trusted to be built to fit.
     */
    boolean admits(Class<?> subclass) {
        JavaType viewed =
                subclass.getTypeParameters().length == 0 ? of(subclass).as(raw) : null;
        for (int i = 0; viewed != null && i < Math.min(arguments.size(), viewed.arguments.size()); i++) {
            JavaType wanted = arguments.get(i);
            boolean checked =
                    wanted.annotations.stream().anyMatch(a -> !isNullable(a) && !(a instanceof Nullness.NeverNull));
            if (checked || !wanted.raw.isAssignableFrom(viewed.arguments.get(i).raw)) {
                return false;
            }
        }
        return true;
    }

    static boolean isNullable(Annotation annotation) {
        return annotation.annotationType().getSimpleName().equals("Nullable");
    }

    ResolvableType resolvable() {
        if (component != null) {
            return component.raw.isPrimitive()
                    ? ResolvableType.forClass(raw)
                    : ResolvableType.forArrayComponent(component.resolvable());
        }
        return arguments.isEmpty()
                ? ResolvableType.forClass(raw)
                : ResolvableType.forClassWithGenerics(
                        raw, arguments.stream().map(JavaType::resolvable).toArray(ResolvableType[]::new));
    }

    private Stream<AnnotatedType> parents() {
        return Stream.concat(
                Stream.ofNullable(raw.getAnnotatedSuperclass()), Arrays.stream(raw.getAnnotatedInterfaces()));
    }

    @Override
    public String toString() {
        if (component != null) {
            return component + "[]";
        }
        return arguments.isEmpty()
                ? raw.getSimpleName()
                : arguments.stream()
                        .map(JavaType::toString)
                        .collect(Collectors.joining(", ", raw.getSimpleName() + "<", ">"));
    }
}
