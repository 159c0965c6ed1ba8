package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Callback;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Calls a functional object.
 *
 * <p>Reflection cannot see that a lambda is a {@code Function<Order, Quote>}. But its generated class casts each
 * argument before the body runs, and a failed cast names the class that it wanted. So where the declared type says only
 * {@code Object}, a lambda's parameter classes are learnt from those casts, without running the body.
 */
final class Functions {

    private static final Pattern FAILED_CAST =
            Pattern.compile("class (\\S+) cannot be cast to class (\\S+).*", Pattern.DOTALL);

    private static final ClassValue<Map<Integer, Class<?>>> LEARNT = new ClassValue<>() {
        @Override
        protected Map<Integer, Class<?>> computeValue(Class<?> lambda) {
            return new ConcurrentHashMap<>();
        }
    };

    private Functions() {}

    static @Nullable Object call(Object function, Method method, Callback call) throws Throwable {
        PyTarget owner = call.selfType();
        if (!function.getClass().isSynthetic() || method.isVarArgs() || call.count() != method.getParameterCount()) {
            return Overloads.call(List.of(method), function, owner, call);
        }
        Map<Integer, Class<?>> learnt = LEARNT.get(function.getClass());
        // From JDK 18 on, Method.invoke would replace the failed cast with an exception that names no class.
        MethodHandle lambda = Members.of(function.getClass()).functionHandle().bindTo(function);
        while (true) {
            Map<Integer, Class<?>> known = Map.copyOf(learnt);
            @Nullable Object[] arguments = new Object[call.count()];
            for (int i = 0; i < arguments.length; i++) {
                PyTarget declared = Overloads.parameter(method, i, owner);
                Class<?> actual = known.get(i);
                arguments[i] = call.argument(
                        i,
                        actual != null && !actual.isAssignableFrom(declared.type()) ? declared.of(actual) : declared);
            }
            try {
                return Overloads.typedResult(
                        method,
                        FilledArrays.around(
                                call, arguments, arguments.length, () -> lambda.invokeWithArguments(arguments)),
                        owner);
            } catch (ClassCastException e) {
                if (failedCast(e) != null) {
                    learn(lambda, function.getClass().getClassLoader(), arguments, learnt);
                }
                if (failedCast(e) == null || learnt.size() == known.size()) {
                    throw e;
                }
            }
        }
    }

    /** Puts a stranger in each place in turn. Some cast is known to fail, so none of these calls reaches the body. */
    private static void learn(
            MethodHandle lambda,
            @Nullable ClassLoader loader,
            @Nullable Object[] arguments,
            Map<Integer, Class<?>> learnt)
            throws Throwable {
        for (int i = 0; i < arguments.length; i++) {
            if (lambda.type().parameterType(i) != Object.class) {
                continue;
            }
            @Nullable Object[] probe = arguments.clone();
            probe[i] = new Stranger();
            try {
                lambda.invokeWithArguments(probe);
            } catch (RuntimeException e) {
                Matcher cast = failedCast(e);
                if (cast != null && cast.group(1).equals(Stranger.class.getName())) {
                    learnt.put(i, Class.forName(cast.group(2), false, loader));
                }
            }
        }
    }

    /** The generated class's frame is hidden, so its own failure seems to come straight from the method handle. */
    private static @Nullable Matcher failedCast(Throwable thrown) {
        if (!(thrown instanceof ClassCastException) || thrown.getStackTrace().length == 0) {
            return null;
        }
        Matcher cast = FAILED_CAST.matcher(String.valueOf(thrown.getMessage()));
        return thrown.getStackTrace()[0].getClassName().equals(MethodHandle.class.getName()) && cast.matches()
                ? cast
                : null;
    }

    private static final class Stranger {}
}
