package io.github.pyconvert.model;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KCallable;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.KProperty;
import kotlin.reflect.KType;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;

/** What only Kotlin's reflection knows of a class. */
final class KotlinClasses {

    private KotlinClasses() {}

    static boolean isKotlin(Class<?> type) {
        return KotlinDetector.isKotlinType(type);
    }

    static boolean isReadable(Class<?> type) {
        return isKotlin(type)
                && KotlinDetector.isKotlinReflectPresent()
                && !type.isSynthetic()
                && !type.isAnonymousClass();
    }

    /** The JVM has only what a value class holds, unchecked, and an unsigned number as a signed one. */
    static boolean usesValueClasses(Class<?> type) {
        return isKotlin(type)
                && Arrays.stream(type.getMethods())
                        .anyMatch(method -> method.getName().matches("get.+-.+|box-impl"));
    }

    static Nullness nullness(Class<?> owner, Predicate<String> named) {
        return isReadable(owner) ? Reflection.nullness(owner, named) : Nullness.UNKNOWN;
    }

    /** Empty unless it is Kotlin's. */
    static List<Argument> arguments(Executable creator) {
        return creator instanceof Constructor<?> constructor && isReadable(creator.getDeclaringClass())
                ? Reflection.arguments(constructor)
                : List.of();
    }

    /** The constructor that Kotlin adds for defaults. After the arguments it takes a bit for each absent one, and a null. */
    static @Nullable Constructor<?> withDefaults(Executable creator) {
        int count = creator.getParameterCount();
        List<Class<?>> start = new ArrayList<>(List.of(creator.getParameterTypes()));
        start.addAll(Collections.nCopies((count + Integer.SIZE - 1) / Integer.SIZE, int.class));
        return Arrays.stream(creator.getDeclaringClass().getDeclaredConstructors())
                .filter(each -> each.isSynthetic()
                        && each.getParameterCount() == start.size() + 1
                        && List.of(each.getParameterTypes())
                                .subList(0, start.size())
                                .equals(start)
                        && each.trySetAccessible())
                .findFirst()
                .orElse(null);
    }

    /** Whether the source has a constructor without parameters. One that a compiler plug-in adds skips the initialisers. */
    static boolean declaresEmptyConstructor(Class<?> type) {
        return Reflection.declaresEmptyConstructor(type);
    }

    record Argument(Nullness nullness, boolean hasDefault) {}

    /** Loaded only where Kotlin is. */
    static final class Reflection {

        static Nullness nullness(Class<?> owner, Predicate<String> named) {
            for (KCallable<?> member : JvmClassMappingKt.getKotlinClass(owner).getMembers()) {
                if (member instanceof KProperty<?> && named.test(member.getName())) {
                    return of(member.getReturnType());
                }
            }
            return Nullness.UNKNOWN;
        }

        static List<Argument> arguments(Constructor<?> constructor) {
            KFunction<?> function = ReflectJvmMapping.getKotlinFunction(constructor);
            List<KParameter> parameters = function != null ? function.getParameters() : List.of();
            return parameters.stream()
                    .map(each -> new Argument(of(each.getType()), each.isOptional()))
                    .toList();
        }

        static boolean declaresEmptyConstructor(Class<?> type) {
            return JvmClassMappingKt.getKotlinClass(type).getConstructors().stream()
                    .anyMatch(each -> each.getParameters().isEmpty());
        }

        static Nullness of(@Nullable KType type) {
            // A type variable may stand for a nullable type.
            if (type == null || !(type.isMarkedNullable() || type.getClassifier() instanceof KClass)) {
                return Nullness.UNKNOWN;
            }
            return new Nullness(
                    type.isMarkedNullable(),
                    type.getArguments().stream()
                            .map(argument -> of(argument.getType()))
                            .toList());
        }
    }
}
