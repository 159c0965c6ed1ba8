package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.springframework.aop.framework.Advised;
import org.springframework.util.ClassUtils;

/** Sees through the proxies of Spring and Hibernate, whose own state is never data. */
public final class Proxies {

    private static final String HIBERNATE = "org.hibernate.proxy.HibernateProxy";

    private static final List<String> MACHINERY =
            List.of("org.springframework.aop", "org.springframework.core", "org.springframework.data.projection");

    private static final ClassValue<Boolean> LAZY = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Arrays.stream(type.getInterfaces())
                    .anyMatch(face -> face.getName().equals(HIBERNATE));
        }
    };

    private Proxies() {}

    public static boolean isLazyEntity(Class<?> type) {
        return LAZY.get(type);
    }

    /** The class that the application wrote. */
    public static Class<?> userClass(Class<?> type) {
        return isLazyEntity(type) ? requireNonNull(type.getSuperclass()) : ClassUtils.getUserClass(type);
    }

    /** The entity behind a lazy one, which this loads and which may be of a subclass. Any other value as it is. */
    public static Object loaded(Object value) {
        return isLazyEntity(value.getClass())
                ? requireNonNull(
                        Calls.on(requireNonNull(Calls.on(value, "getHibernateLazyInitializer")), "getImplementation"))
                : value;
    }

    /** The object whose fields hold the state. A proxy's own are empty. */
    static Object target(Object value) {
        if (value instanceof Advised proxy) {
            try {
                return target(requireNonNull(proxy.getTargetSource().getTarget()));
            } catch (Exception e) {
                throw new IllegalStateException("The target of a proxy cannot be reached", e);
            }
        }
        return loaded(value);
    }

    /** Whether an interface proxy, or a class that Avro has generated, has this accessor for its own sake. */
    static boolean isMachinery(Class<?> type, Method method) {
        if (Libraries.isAvroRecord(type)) {
            return List.of("getSchema", "getSpecificData").contains(method.getName())
                    || (method.getName().startsWith("getOptional")
                            && method.getReturnType() == Optional.class
                            && ClassUtils.hasMethod(type, method.getName().replaceFirst("Optional", "")));
        }
        return Proxy.isProxyClass(type)
                && Arrays.stream(type.getInterfaces())
                        .filter(face -> MACHINERY.stream().anyMatch(face.getName()::startsWith))
                        .anyMatch(face -> ClassUtils.hasMethod(face, method.getName(), method.getParameterTypes()));
    }
}
