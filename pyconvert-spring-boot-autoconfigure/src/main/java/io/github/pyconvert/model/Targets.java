package io.github.pyconvert.model;

import io.github.pyconvert.PyOptions;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.convert.TypeDescriptor;

/** Makes each target once, so that whatever is decided for it is decided once. */
public final class Targets {

    /** Callers can make options and types without end, so the cache starts again when it is full. */
    private static final int MOST = 20_000;

    private final Map<Key, ResolvedTarget> targets = new ConcurrentHashMap<>();
    private final Map<Root, ResolvedTarget> roots = new ConcurrentHashMap<>();
    private final Consumer<Class<?>> inspector;

    /** @param inspector sees each class whose annotations are read, and may throw */
    public Targets(Consumer<Class<?>> inspector) {
        this.inspector = inspector;
    }

    void inspect(Class<?> declaring) {
        inspector.accept(declaring);
    }

    /** The target that a caller names. */
    public ResolvedTarget root(Object type, PyOptions options) {
        if (type instanceof ResolvedTarget target) {
            return root(target.javaType(), options);
        } else if (type instanceof TypeDescriptor descriptor) {
            return root(JavaType.of(descriptor), options);
        }
        // References are equal when their types are, whatever their annotations.
        Root key = new Root(type.getClass(), type, options);
        ResolvedTarget known = roots.get(key);
        if (known == null) {
            if (type instanceof ParameterizedTypeReference) {
                inspect(type.getClass());
            }
            known = root(
                    type instanceof Class<?> c ? JavaType.of(c) : JavaType.of((ParameterizedTypeReference<?>) type),
                    options);
            roots.put(key, known);
        }
        return known;
    }

    private ResolvedTarget root(JavaType type, PyOptions options) {
        PyOptions.Untyped mode = options.untypedValue();
        boolean copied = type.raw() == Object.class && mode == PyOptions.Untyped.COPY;
        return get(
                type,
                CastAnnotations.apply(type.annotations(), copied ? options.untypedElement(mode) : options),
                mode,
                false);
    }

    /** A target inside another. */
    ResolvedTarget part(JavaType type, PyOptions options, boolean optional) {
        return get(type, options, options.untypedElement(), optional);
    }

    private ResolvedTarget get(JavaType type, PyOptions options, PyOptions.Untyped mode, boolean optional) {
        if (targets.size() > MOST) {
            targets.clear();
            roots.clear();
        }
        Key key = new Key(type, options, type.raw() == Object.class ? mode : null, optional);
        return targets.computeIfAbsent(key, k -> new ResolvedTarget(this, type, options, k.untyped, optional));
    }

    private record Key(JavaType type, PyOptions options, PyOptions.@Nullable Untyped untyped, boolean optional) {}

    private record Root(Class<?> kind, Object type, PyOptions options) {}
}
