package io.github.pyconvert.model;

import io.github.pyconvert.PyTarget;
import java.lang.reflect.Method;
import java.util.List;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.springframework.core.KotlinDetector;

/** What only Kotlin's reflection knows of a method. */
public final class KotlinMethods {

    private KotlinMethods() {}

    /**
     * The target of a method's result, which refuses {@code null} wherever Kotlin's type does.
     *
     * @param inside whether the target is for the type argument of what is returned
     * @param mayBeAbsent whether the value as a whole may be {@code null} all the same
     */
    public static PyTarget result(Method method, PyTarget target, boolean inside, boolean mayBeAbsent) {
        Nullness whole =
                KotlinClasses.isReadable(method.getDeclaringClass()) ? Reflection.result(method) : Nullness.UNKNOWN;
        Nullness own = inside ? whole.arguments().stream().findFirst().orElse(Nullness.UNKNOWN) : whole;
        return ((ResolvedTarget) target).with(mayBeAbsent ? new Nullness(null, own.arguments()) : own);
    }

    /** Such a method has the value classes' inner values for its types, and a hash at the end of its name. */
    public static boolean hasValueClass(Method method) {
        return KotlinDetector.isKotlinType(method.getDeclaringClass())
                && method.getName().matches(".+-[\\w-]{7}");
    }

    /** The JVM does not say so of a {@code suspend} function, whose continuation comes last. */
    public static boolean endsInVararg(Method method) {
        return KotlinClasses.isReadable(method.getDeclaringClass()) && Reflection.endsInVararg(method);
    }

    /** Loaded only where Kotlin is. */
    private static final class Reflection {

        static Nullness result(Method method) {
            KFunction<?> function = ReflectJvmMapping.getKotlinFunction(method);
            return KotlinClasses.Reflection.of(function != null ? function.getReturnType() : null);
        }

        static boolean endsInVararg(Method method) {
            KFunction<?> function = ReflectJvmMapping.getKotlinFunction(method);
            List<KParameter> parameters = function != null ? function.getParameters() : List.of();
            return !parameters.isEmpty()
                    && parameters.get(parameters.size() - 1).isVararg();
        }
    }
}
