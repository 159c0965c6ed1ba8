package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * A named part of a class: a record component, a JavaBean property, a public field or a creator's parameter.
 *
 * @param spellings the Python names that it is read from, best first; none if it is not taken from Python
 * @param pythonName the name that it is written as
 * @param annotations those of its declarations, not of its type
 * @param field the accessible field that holds it
 * @param nullness what Kotlin says of its type
 * @param sent whether it goes to Python
 */
public record Property(
        String javaName,
        List<String> spellings,
        String pythonName,
        AnnotatedType type,
        Class<?> owner,
        List<Annotation> annotations,
        @Nullable Method getter,
        @Nullable Method setter,
        @Nullable Field field,
        Nullness nullness,
        boolean sent) {

    /** The properties of a class, in declaration order, where Jackson's annotations do not decide. */
    public static List<Property> of(Class<?> type) {
        return ClassModel.of(type, false).properties();
    }

    /** Those that a conversion fills in. */
    public static List<Property> writable(Class<?> type) {
        return ClassModel.of(type, false).stored().stream()
                .map(Construction.Input::property)
                .toList();
    }

    /** Whether a class is built from named parts. */
    public static boolean hasParts(Class<?> type) {
        return ClassModel.isCandidate(type)
                && !ClassModel.of(type, false).constructions().isEmpty();
    }

    /** Whether this is an application's concrete class with a no-argument constructor and at least one setter. */
    public static boolean isBean(Class<?> type) {
        return !isPlatformClass(type)
                && !Libraries.isProtobuf(type)
                && !Libraries.isHttpHeaders(type)
                && ClassModel.of(type, false).isBean();
    }

    public static boolean isPlatformClass(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    public PyTarget target(PyTarget whole) {
        return ((ResolvedTarget) whole.resolve(type, owner, annotations)).with(nullness);
    }

    public boolean isReadable() {
        return getter != null || field != null;
    }

    /** The class that {@link #read} is declared to give. */
    public Class<?> readType() {
        return getter != null ? getter.getReturnType() : requireNonNull(field).getType();
    }

    /** Its value, from the getter if there is one. */
    public @Nullable Object read(Object instance) {
        return getter != null
                ? ReflectionUtils.invokeMethod(getter, instance)
                : ReflectionUtils.getField(requireNonNull(field), Proxies.target(instance));
    }

    /** Whether its getter gives only what a Kotlin value class holds. */
    public boolean isUnboxed() {
        return getter != null && getter.getName().indexOf('-') > 0;
    }

    /** What {@link #read} gave, as the class that the source declares. */
    public @Nullable Object boxed(@Nullable Object value) {
        return isUnboxed() && type.getType() instanceof Class<?> declared ? KotlinValues.boxed(declared, value) : value;
    }

    /** Whether Java knows it by this name, which its field may have instead. */
    public boolean isCalled(String name) {
        return javaName.equals(name) || (field != null && field.getName().equals(name));
    }

    public <A extends Annotation> @Nullable A annotation(Class<A> kind) {
        return find(annotations, kind);
    }

    public static <A extends Annotation> @Nullable A find(List<Annotation> annotations, Class<A> kind) {
        for (Annotation annotation : annotations) {
            if (kind.isInstance(annotation)) {
                return kind.cast(annotation);
            }
        }
        return null;
    }
}
