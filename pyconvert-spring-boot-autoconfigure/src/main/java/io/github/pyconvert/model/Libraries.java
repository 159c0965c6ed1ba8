package io.github.pyconvert.model;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Knows the classes of optional libraries by name, so that none is loaded where it is missing. */
public final class Libraries {

    private static final ClassValue<Set<String>> SUPERTYPES = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> names = new HashSet<>(Set.of(type.getName()));
            Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                    .forEach(parent -> names.addAll(get(parent)));
            return Set.copyOf(names);
        }
    };

    private Libraries() {}

    public static boolean isA(Class<?> type, String supertype) {
        return SUPERTYPES.get(type).contains(supertype);
    }

    /** A message of protobuf or its builder, even of the lite runtime. Its getters are mostly machinery. */
    public static boolean isProtobuf(Class<?> type) {
        return isA(type, "com.google.protobuf.MessageLiteOrBuilder");
    }

    /** One that can describe its fields. */
    public static boolean isDescribedMessage(Class<?> type) {
        return isA(type, "com.google.protobuf.MessageOrBuilder");
    }

    public static boolean isAvroRecord(Class<?> type) {
        return isA(type, "org.apache.avro.generic.IndexedRecord");
    }

    public static boolean isAvroFixed(Class<?> type) {
        return isA(type, "org.apache.avro.generic.GenericFixed");
    }

    /** Spring Data's proxy for an interface of getters. */
    public static boolean isProjection(Class<?> type) {
        return Proxy.isProxyClass(type) && isA(type, "org.springframework.data.projection.TargetAware");
    }

    /** Spring Data's {@code Slice} or {@code Page}. */
    public static boolean isSlice(Class<?> type) {
        return isA(type, "org.springframework.data.domain.Slice");
    }

    /** From Spring 7 on it is no map, and its getters show only the standard headers. */
    public static boolean isHttpHeaders(Class<?> type) {
        return isA(type, "org.springframework.http.HttpHeaders") && !Map.class.isAssignableFrom(type);
    }

    public static boolean isResultSet(Class<?> type) {
        return isA(type, "java.sql.ResultSet");
    }

    /** What Immutables generates for an abstract type. Its annotations are gone at run time, but these methods are not. */
    public static boolean isImmutables(Class<?> type) {
        Method builder = Modifier.isFinal(type.getModifiers()) ? Builders.factory(type) : null;
        return builder != null
                && Arrays.stream(type.getDeclaredMethods())
                        .filter(method -> method.getName().equals("copyOf") && method.getParameterCount() == 1)
                        .map(method -> method.getParameterTypes()[0])
                        .anyMatch(base -> base != type
                                && base.isAssignableFrom(type)
                                && ClassUtils.hasMethod(builder.getReturnType(), "from", base));
    }

    /** The class that Immutables has generated for this one under its usual name, if any. */
    public static @Nullable Class<?> immutableOf(Class<?> type) {
        String name = type.getPackageName() + ".Immutable" + type.getSimpleName();
        if (!Modifier.isAbstract(type.getModifiers())
                || Property.isPlatformClass(type)
                || !ClassUtils.isPresent(name, type.getClassLoader())) {
            return null;
        }
        Class<?> generated = ClassUtils.resolveClassName(name, type.getClassLoader());
        return type.isAssignableFrom(generated) && isImmutables(generated) ? generated : null;
    }
}
