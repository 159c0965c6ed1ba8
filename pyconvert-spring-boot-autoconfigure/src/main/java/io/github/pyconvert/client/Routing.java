package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.value.Range;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the worker process for a call. Handles that a program may combine must all be in one, so only a call that passes
 * and returns nothing but data may go to any.
 */
final class Routing {

    /** These stay in their process, but Python gets them back as Java objects, which go anywhere. */
    private static final List<Class<?>> LAZY = List.of(BaseStream.class, Iterator.class);

    private static final List<Class<?>> FILES =
            List.of(InputStream.class, OutputStream.class, Reader.class, Writer.class);

    /** How deep arguments are searched. A handle that lies beyond is reported if it is in the wrong place. */
    private static final int DEEPEST = 32;

    private Routing() {}

    /** Whether a result of this type, or the arguments of a callback of this type, could hold a handle. */
    static boolean mayHoldHandles(PyTarget type, Predicate<Class<?>> usesPython) {
        return mayHold(type, usesPython, new HashSet<>());
    }

    /** Whether a rule could make a handle of a parameter, or it is a callback that Python could pass a handle to. */
    static boolean needsHome(PyTarget parameter, Predicate<Class<?>> usesPython) {
        return mentions(parameter, usesPython, new HashSet<>()) || mayReceiveHandles(parameter, usesPython);
    }

    private static boolean mentions(PyTarget target, Predicate<Class<?>> kind, Set<PyTarget> seen) {
        return seen.size() < 1000
                && seen.add(target)
                && (kind.test(target.type()) || parts(target).anyMatch(part -> mentions(part, kind, seen)));
    }

    private static boolean mayReceiveHandles(PyTarget parameter, Predicate<Class<?>> usesPython) {
        Class<?> type = parameter.type();
        boolean callback = Interfaces.functionalMethod(type) != null || !Property.isPlatformClass(type);
        return type.isInterface()
                && callback
                && !PyWrapper.class.isAssignableFrom(type)
                && type != Py.class
                && Interfaces.abstractMethods(type).stream()
                        .flatMap(method -> Stream.of(method.getParameters()))
                        .map(each -> parameter.resolve(
                                each.getAnnotatedType(),
                                each.getDeclaringExecutable().getDeclaringClass(),
                                List.of()))
                        .anyMatch(each -> each.type() == Object.class || mayHoldHandles(each, usesPython));
    }

    /**
     * The properties that are sent and could hold a handle. Any of a record's may. Another class is searched only if it
     * stores such a value, since a getter of an object that is no data may do anything.
     */
    static List<Property> holders(PyTarget owner) {
        boolean isRecord = owner.type().isRecord();
        Predicate<PyTarget> mayHold = target -> isRecord || mayHoldHandles(target, type -> type == Object.class);
        if (!isRecord && !(Property.hasParts(owner.type()) && mayHold.test(owner))) {
            return List.of();
        }
        return ClassModel.of(owner).properties().stream()
                .filter(property -> property.isReadable() && property.sent() && mayHold.test(property.target(owner)))
                .toList();
    }

    /**
     * The first handle in a value.
     *
     * @param searched gives {@link #holders} for a class
     */
    static @Nullable Handle handleIn(@Nullable Object value, Function<Class<?>, List<Property>> searched) {
        return handleIn(value, searched, 0, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    private static boolean mayHold(PyTarget target, Predicate<Class<?>> usesPython, Set<PyTarget> seen) {
        Class<?> type = target.type();
        if (!seen.add(target) || seen.size() > 1000 || type.isPrimitive()) {
            return seen.size() > 1000;
        } else if (target.untyped() != null) {
            return target.untyped() != PyOptions.Untyped.COPY || usesPython.test(type);
        } else if (usesPython.test(type)
                || Stream.of(Py.class, PyWrapper.class, PyType.class, Throwable.class)
                        .anyMatch(kind -> kind.isAssignableFrom(type))) {
            return true;
        }
        boolean container = Stream.of(
                        Iterable.class,
                        Map.class,
                        Map.Entry.class,
                        Future.class,
                        CompletionStage.class,
                        CharSequence.class)
                .anyMatch(kind -> kind.isAssignableFrom(type));
        if (InterfaceRules.isOwnInterface(type)
                && (Iterable.class.isAssignableFrom(type) || Iterator.class.isAssignableFrom(type))) {
            return true;
        } else if (type.isInterface()
                && !type.isSealed()
                && type != Path.class
                && !container
                && LAZY.stream().noneMatch(kind -> kind.isAssignableFrom(type))) {
            return true;
        }
        return !FILES.contains(type) && parts(target).anyMatch(part -> mayHold(part, usesPython, seen));
    }

    private static Stream<PyTarget> parts(PyTarget target) {
        Class<?> type = target.type();
        Stream<PyTarget> arguments = Stream.of(Iterable.class, Map.class, type)
                .filter(kind -> kind.isAssignableFrom(type) && type != Class.class)
                .flatMap(kind ->
                        IntStream.range(0, kind.getTypeParameters().length).mapToObj(i -> target.argument(kind, i)));
        Stream<PyTarget> properties = Property.hasParts(type)
                ? Property.writable(type).stream().map(property -> property.target(target))
                : Stream.of();
        return Stream.of(
                        type.isArray() ? Stream.of(target.component()) : arguments,
                        properties,
                        target.members().stream())
                .flatMap(each -> each);
    }

    private static @Nullable Handle handleIn(
            @Nullable Object value, Function<Class<?>, List<Property>> searched, int depth, Set<Object> seen) {
        if (value instanceof Handle handle) {
            return handle;
        } else if (value instanceof PyWrapper wrapper) {
            // Every process has a replicated object, so that leads a call to none.
            Handle handle = handleIn(wrapper.py(), searched, depth + 1, seen);
            return handle != null && handle.isReplicated() ? null : handle;
        } else if (value == null
                || value instanceof String
                || value instanceof Number
                || depth > DEEPEST
                || !seen.add(value)) {
            return null;
        }
        try {
            for (Object part : partsOf(value, searched)) {
                Handle found = handleIn(part, searched, depth + 1, seen);
                if (found != null) {
                    return found;
                }
            }
        } catch (RuntimeException unreadable) {
            // If the part is sent at all, sending it says so with a path.
        }
        return null;
    }

    private static Collection<?> partsOf(Object value, Function<Class<?>, List<Property>> searched) {
        if (value instanceof Collection<?> items) {
            return value instanceof Range ? List.of() : items;
        } else if (value instanceof Map<?, ?> map) {
            return List.of(map.keySet(), map.values());
        } else if (value instanceof Object[] items) {
            return Arrays.asList(items);
        } else if (value instanceof Optional<?> optional) {
            return optional.stream().toList();
        }
        return searched.apply(value.getClass()).stream()
                .<@Nullable Object>map(property -> property.read(value))
                .toList();
    }
}
