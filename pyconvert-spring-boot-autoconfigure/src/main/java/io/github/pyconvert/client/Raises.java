package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyRaises;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Affinity;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;

/**
 * The exceptions that a method maps, in the order in which they win a tie.
 *
 * @param names each Python class as {@code module:qualname}
 */
record Raises(List<String> names, List<JavaException> classes) {

    private static final String PY = "_pyconvert.client.raises:";

    /** Runs on a lane. An {@link IllegalArgumentException} says what is wrong with an annotation. */
    static Raises of(Class<?> type, Signature signature, Handle owner) {
        Method method = signature.method();
        List<String> names = new ArrayList<>();
        List<JavaException> classes = new ArrayList<>();
        for (AnnotatedElement place :
                new LinkedHashSet<AnnotatedElement>(List.of(method, type, method.getDeclaringClass()))) {
            for (PyRaises raises : place.getAnnotationsByType(PyRaises.class)) {
                Class<? extends Exception> thrown = raises.as();
                boolean mayThrow = signature.delivery() == Signature.Delivery.VALUE
                        || signature.delivery() == Signature.Delivery.SUSPENDED;
                Assert.isTrue(
                        !mayThrow
                                || ReflectionUtils.declaresException(method, thrown)
                                || RuntimeException.class.isAssignableFrom(thrown),
                        () -> "@PyRaises names the checked " + thrown.getSimpleName()
                                + ", which the method does not declare");
                if (!(owner.python().askPlain(PY + "watch", owner, raises.type()) instanceof String name)) {
                    throw new IllegalArgumentException(
                            "@PyRaises names '" + raises.type() + "', which is not a Python exception class");
                }
                names.add(name);
                classes.add(JavaException.of(thrown));
            }
        }
        return new Raises(names, classes);
    }

    /** {@code owner} is the interface, whose options the attributes are converted under. */
    Guard guard(BoundPython python, PyTarget owner) {
        return names.isEmpty() ? Guard.NONE : new Guard(this, python, owner);
    }

    /** Throws the Java exceptions in place of the Python ones. */
    record Guard(
            Raises raises,
            @Nullable BoundPython python,
            @Nullable PyTarget owner) {

        static final Guard NONE = new Guard(new Raises(List.of(), List.of()), null, null);

        boolean isIdle() {
            return python == null;
        }

        /** Runs on a lane. */
        <T extends @Nullable Object> T around(Supplier<T> work) {
            return python == null ? work.get() : Failures.replacing(python, work, this::replace);
        }

        /** As {@link BoundPython#run}. A Java exception gets the stack trace of the thread that it is thrown on. */
        <T extends @Nullable Object> T run(
                BoundPython place, String operation, @Nullable Affinity where, Supplier<T> work) {
            try {
                return place.run(operation, where, () -> around(work));
            } catch (Exception e) {
                if (e.getCause() instanceof PyException
                        && raises.classes.stream().anyMatch(each -> each.type() == e.getClass())) {
                    e.fillInStackTrace();
                }
                throw e;
            }
        }

        /** What attributes may be converted to. */
        Stream<PyTarget> targets() {
            return raises.classes.stream().flatMap(each -> each.targets(requireNonNull(owner)));
        }

        private @Nullable Exception replace(PyException raised, Handle exception) {
            if (!(exception.python().askPlain(PY + "nearest", exception, raises.names) instanceof Long index)) {
                return null;
            }
            try {
                return raises.classes.get(index.intValue()).create(raised, exception, requireNonNull(owner));
            } catch (RuntimeException e) {
                // What Python raised matters more than why it cannot be mapped.
                raised.addSuppressed(e);
                return raised;
            }
        }
    }
}
