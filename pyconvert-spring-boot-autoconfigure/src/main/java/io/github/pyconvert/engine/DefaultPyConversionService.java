package io.github.pyconvert.engine;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.PyExplanation;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.HandleOperations;
import io.github.pyconvert.runtime.JepObjects;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;

/** The implementation of {@link PyConversionService}. */
public final class DefaultPyConversionService implements PyConversionService {

    private final RuleEngine engine;
    private final BoundPython python;

    public DefaultPyConversionService(RuleEngine engine, BoundPython python) {
        this.engine = engine;
        this.python = python;
    }

    /** Whether instances of a class stand for Python objects. */
    public static boolean isPython(Class<?> type) {
        return Py.class.isAssignableFrom(type)
                || PyWrapper.class.isAssignableFrom(type)
                || JepObjects.handleType().isAssignableFrom(type);
    }

    @Override
    public boolean canConvert(@Nullable Class<?> sourceType, Class<?> targetType) {
        return canConvert(
                sourceType != null ? TypeDescriptor.valueOf(sourceType) : null, TypeDescriptor.valueOf(targetType));
    }

    /** For a Python source, only the value can tell. */
    @Override
    public boolean canConvert(@Nullable TypeDescriptor sourceType, TypeDescriptor targetType) {
        return targetType.getType() == Py.class
                || (sourceType != null && isPython(sourceType.getType()))
                || ApplicationConversionService.getSharedInstance().canConvert(sourceType, targetType);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> @Nullable T convert(@Nullable Object source, Class<T> targetType) {
        return (T) route(source, targetType, targetType, java -> java.convert(source, targetType));
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> @Nullable T convert(@Nullable Object source, ParameterizedTypeReference<T> targetType) {
        ResolvableType type = ResolvableType.forType(targetType);
        return (T) route(
                source, targetType, type.toClass(), java -> java.convert(source, new TypeDescriptor(type, null, null)));
    }

    @Override
    public @Nullable Object convert(
            @Nullable Object source, @Nullable TypeDescriptor sourceType, TypeDescriptor targetType) {
        return route(source, targetType, targetType.getType(), java -> java.convert(source, sourceType, targetType));
    }

    @Override
    public Py toPython(@Nullable Object value) {
        return python.call(HandleOperations.SAME, value);
    }

    @Override
    public PyExplanation explain(Py value, Class<?> targetType) {
        return explainTo(value, targetType);
    }

    @Override
    public PyExplanation explain(Py value, ParameterizedTypeReference<?> targetType) {
        return explainTo(value, targetType);
    }

    private PyExplanation explainTo(Py value, Object type) {
        Handle handle = python.adopt(Handle.of(value));
        return engine.inbound()
                .explain(
                        handle.in(handle.python().withEngine(engine)),
                        engine.target(type, handle.python().options()));
    }

    private @Nullable Object route(
            @Nullable Object source, Object type, Class<?> raw, Function<ConversionService, @Nullable Object> plain) {
        Object value = source instanceof PyWrapper wrapper ? wrapper.py() : source;
        if (value instanceof Py py) {
            Handle handle = python.adopt(Handle.of(py));
            Engine own = handle.python().engine();
            return own.toJava(handle, own.target(type, handle.python().options()));
        } else if (raw == Py.class) {
            return toPython(value);
        } else if (JepObjects.handleType().isInstance(value) || holdsPython(value)) {
            return python.callTo(engine.target(type, python.options()), HandleOperations.SAME, value);
        }
        return plain.apply(ApplicationConversionService.getSharedInstance());
    }

    /** Spring's own converters would take such a collection's first element, or a handle's text. */
    private static boolean holdsPython(@Nullable Object value) {
        Collection<?> items = value instanceof Map<?, ?> map
                ? map.values()
                : value instanceof Object[] array
                        ? Arrays.asList(array)
                        : value instanceof Collection<?> all ? all : List.of();
        return items.stream().filter(Objects::nonNull).limit(1).anyMatch(item -> isPython(item.getClass()));
    }
}
