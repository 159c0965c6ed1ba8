package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.Callback;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Calls the method or constructor that Python's arguments fit best, and refuses a tie. */
final class Overloads {

    private Overloads() {}

    static @Nullable Object call(
            List<? extends Executable> overloads, @Nullable Object self, PyTarget owner, Callback call)
            throws Throwable {
        List<Executable> fitting = new ArrayList<>(overloads);
        fitting.removeIf(each -> each.isVarArgs()
                ? call.count() < each.getParameterCount() - 1
                : call.count() != each.getParameterCount());
        if (fitting.isEmpty()) {
            throw new UnsupportedOperationException(
                    "Nothing takes " + call.count() + " argument(s) among " + overloads);
        } else if (fitting.size() == 1) {
            return invoke(fitting.get(0), self, arguments(fitting.get(0), owner, call, false), owner, call);
        }
        List<Fit.Argument> given = IntStream.range(0, call.count())
                .mapToObj(i -> Fit.Argument.of(call, i))
                .toList();
        Map<Fit, List<Executable>> byFit = fitting.stream()
                .sorted(Comparator.comparing(Executable::toString))
                .collect(Collectors.groupingBy(each -> fit(each, owner, given), TreeMap::new, Collectors.toList()));
        boolean readOnce = given.stream().anyMatch(Fit.Argument::isReadOnce);
        List<PyConversionException> refusals = new ArrayList<>();
        // An overload that takes the values as they are beats a nearer one that needs a cast.
        for (boolean strict : List.of(true, false)) {
            for (List<Executable> equals : byFit.values()) {
                Map<Executable, @Nullable Object[]> taking = new LinkedHashMap<>();
                for (Executable candidate : narrowestFirst(equals)) {
                    if (taking.keySet().stream().anyMatch(taken -> isAsNarrow(taken, candidate))) {
                        continue;
                    }
                    try {
                        // A second conversion of an iterator would find it empty, and prove nothing.
                        taking.put(
                                candidate,
                                readOnce && !taking.isEmpty()
                                        ? new Object[0]
                                        : arguments(candidate, owner, call, strict));
                    } catch (PyConversionException e) {
                        refusals.add(e);
                    }
                }
                if (taking.size() > 1) {
                    throw new UnsupportedOperationException("The arguments suit these overloads equally well: "
                            + taking.keySet().stream().map(Overloads::describe).collect(Collectors.joining(", "))
                            + ". Pass values of more exact types, or give the methods different names");
                } else if (!taking.isEmpty()) {
                    Executable chosen = taking.keySet().iterator().next();
                    return invoke(chosen, self, requireNonNull(taking.get(chosen)), owner, call);
                }
            }
        }
        throw refusals.get(0);
    }

    private static Fit fit(Executable executable, PyTarget owner, List<Fit.Argument> given) {
        int last = executable.getParameterCount() - 1;
        Fit fit = executable.isVarArgs() ? new Fit(0, 100, 0) : Fit.PERFECT;
        for (int i = 0; i < given.size(); i++) {
            PyTarget parameter = parameter(executable, Math.min(i, last), owner);
            fit = fit.plus(given.get(i).fit(executable.isVarArgs() && i >= last ? parameter.component() : parameter));
        }
        return fit;
    }

    private static List<Executable> narrowestFirst(List<Executable> overloads) {
        return overloads.stream()
                .sorted(Comparator.comparingLong(each -> -overloads.stream()
                        .filter(other -> isAsNarrow(each, other))
                        .count()))
                .toList();
    }

    /** As in Java, an overload wins if the other could take whatever it takes. A primitive beats its box. */
    private static boolean isAsNarrow(Executable one, Executable other) {
        Class<?>[] own = one.getParameterTypes();
        Class<?>[] others = other.getParameterTypes();
        return own.length != others.length
                ? own.length > others.length
                : IntStream.range(0, own.length)
                        .allMatch(i -> own[i] == others[i]
                                || others[i].isAssignableFrom(ClassUtils.resolvePrimitiveIfNecessary(own[i])));
    }

    private static String describe(Executable executable) {
        return Stream.of(executable.getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(", ", executable.getName() + "(", ")"));
    }

    static PyTarget parameter(Executable executable, int index, PyTarget owner) {
        // The declared type may be an interface whose type arguments the implementing class does not know.
        Executable declared = executable instanceof Method method
                        && !method.getDeclaringClass().isAssignableFrom(owner.type())
                ? Objects.requireNonNullElse(
                        ClassUtils.getMethodIfAvailable(owner.type(), method.getName(), method.getParameterTypes()),
                        method)
                : executable;
        Parameter parameter = declared.getParameters()[index];
        return owner.resolve(
                parameter.getAnnotatedType(), declared.getDeclaringClass(), List.of(parameter.getAnnotations()));
    }

    private static @Nullable Object invoke(
            Executable executable, @Nullable Object self, @Nullable Object[] arguments, PyTarget owner, Callback call)
            throws Throwable {
        int fixed = arguments.length - (executable.isVarArgs() ? 1 : 0);
        return FilledArrays.around(call, arguments, fixed, () -> invoke(executable, self, arguments, owner));
    }

    private static @Nullable Object invoke(
            Executable executable, @Nullable Object self, @Nullable Object[] arguments, PyTarget owner)
            throws Throwable {
        try {
            if (executable instanceof Method method) {
                return typedResult(method, method.invoke(self, arguments), owner);
            }
            // Whoever constructs an object wants the object, not a copy of what it holds.
            return ToPython.view(((Constructor<?>) executable).newInstance(arguments));
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    static @Nullable Object typedResult(Method method, @Nullable Object result, PyTarget owner) {
        return method.getGenericReturnType() instanceof ParameterizedType
                ? ObjectOperations.typed(
                        result, owner.resolve(method.getAnnotatedReturnType(), method.getDeclaringClass(), List.of()))
                : result;
    }

    static @Nullable Object[] arguments(Executable executable, PyTarget owner, Callback call, boolean strict) {
        @Nullable Object[] arguments = new Object[executable.getParameterCount()];
        for (int i = 0; i < arguments.length; i++) {
            PyTarget target = parameter(executable, i, owner);
            if (executable.isVarArgs() && i == arguments.length - 1) {
                arguments[i] =
                        Array.newInstance(executable.getParameterTypes()[i].getComponentType(), call.count() - i);
                for (int j = i; j < call.count(); j++) {
                    Array.set(arguments[i], j - i, argument(call, j, target.component(), strict));
                }
            } else {
                arguments[i] = argument(call, i, target, strict);
            }
        }
        return arguments;
    }

    private static @Nullable Object argument(Callback call, int index, PyTarget target, boolean strict) {
        return call.argument(
                index,
                target,
                strict ? target.options().text(false).boolIsInt(false).lossy(false) : target.options());
    }
}
