package io.github.pyconvert.rules.objects;

import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.filterArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodHandles.guardWithTest;
import static java.lang.invoke.MethodHandles.insertArguments;
import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Construction.Way;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls a class's setters, or its builder's methods, through one method handle, which the compiler can inline as a whole. */
final class MethodChain {

    private static final MethodHandle SAME = dropArguments(MethodHandles.identity(Object.class), 1, Object[].class);

    /** From an object and the values to the object to go on with. */
    private final MethodHandle chain;

    private MethodChain(MethodHandle chain) {
        this.chain = chain;
    }

    /** {@code null} if no slot is filled in that way. */
    static @Nullable MethodChain of(Slot[] slots, Way way) {
        List<MethodHandle> steps = new ArrayList<>();
        for (int i = 0; i < slots.length; i++) {
            if (slots[i].input().way() == way) {
                steps.add(step(requireNonNull(slots[i].input().method()), i, way == Way.BUILDER));
            }
        }
        return steps.isEmpty() ? null : new MethodChain(joined(steps));
    }

    /** Calls each method whose value is not {@link Assembly#ABSENT}. Returns the object, or the last builder. */
    Object apply(Object target, @Nullable Object[] values) throws ReflectiveOperationException {
        try {
            return (Object) chain.invokeExact(target, values);
        } catch (ReflectiveOperationException | RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** In halves, so that a wide class does not make a deep stack. */
    private static MethodHandle joined(List<MethodHandle> steps) {
        int half = steps.size() / 2;
        return half == 0
                ? steps.get(0)
                : foldArguments(
                        dropArguments(joined(steps.subList(half, steps.size())), 1, Object.class),
                        joined(steps.subList(0, half)));
    }

    private static MethodHandle step(Method method, int index, boolean ofBuilder) {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodHandle value = insertArguments(MethodHandles.arrayElementGetter(Object[].class), 1, index);
        try {
            MethodHandle next = lookup.findStatic(
                    MethodChain.class, "next", methodType(Object.class, Class.class, Object.class, Object.class));
            MethodHandle given =
                    lookup.findStatic(MethodChain.class, "isGiven", methodType(boolean.class, Object.class));
            return guardWithTest(
                    dropArguments(filterArguments(given, 0, value), 0, Object.class),
                    foldArguments(
                            dropArguments(
                                    next.bindTo(ofBuilder ? method.getDeclaringClass() : Void.class),
                                    2,
                                    Object[].class),
                            filterArguments(call(method), 1, value)),
                    SAME);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** From an object and a value to what the method returns. One that is not accessible fails only if it is called. */
    private static MethodHandle call(Method method) throws ReflectiveOperationException {
        MethodHandle own;
        try {
            own = Calls.asReflectionDoes(MethodHandles.lookup().unreflect(method));
        } catch (IllegalAccessException e) {
            MethodHandle fail = MethodHandles.throwException(Object.class, IllegalAccessException.class)
                    .bindTo(e);
            return dropArguments(fail, 0, Object.class, Object.class);
        }
        return (Modifier.isStatic(method.getModifiers()) ? dropArguments(own, 0, Object.class) : own)
                .asType(methodType(Object.class, Object.class, Object.class));
    }

    static boolean isGiven(@Nullable Object value) {
        return value != Assembly.ABSENT;
    }

    /** A builder's method may give another builder. */
    static Object next(Class<?> builder, @Nullable Object returned, Object target) {
        return returned != null && builder.isInstance(returned) ? returned : target;
    }
}
