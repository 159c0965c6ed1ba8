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
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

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

    /** Whether it is a value class, or has a property of one that {@link KotlinValues} does not know. */
    static boolean usesValueClasses(Class<?> type) {
        return isKotlin(type)
                && (ClassUtils.hasAtLeastOneMethodWithName(type, "box-impl")
                        || Arrays.stream(BeanUtils.getPropertyDescriptors(type))
                                .filter(each -> each.getReadMethod() != null
                                        && each.getReadMethod().getName().contains("-"))
                                .anyMatch(each -> KotlinValues.declared(
                                                type, each.getName().split("-", 2)[0])
                                        == null));
    }

    /** The class that Kotlin declares a property with, if that is known. */
    static @Nullable Class<?> propertyClass(Class<?> owner, String name) {
        return isReadable(owner) ? Reflection.propertyClass(owner, name) : null;
    }

    /** The one that takes just the declared parameters. With a value class among them, that one is private. */
    static @Nullable Constructor<?> primaryConstructor(Class<?> type) {
        Constructor<?> shown = BeanUtils.findPrimaryConstructor(type);
        if (shown == null || !shown.isSynthetic()) {
            return shown;
        }
        Class<?>[] declared = Arrays.copyOf(shown.getParameterTypes(), shown.getParameterCount() - 1);
        return Arrays.stream(type.getDeclaredConstructors())
                .filter(each -> Arrays.equals(each.getParameterTypes(), declared))
                .findFirst()
                .orElse(null);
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

    /** @param type its class as Kotlin declares it, if that is known */
    record Argument(String name, @Nullable Class<?> type, Nullness nullness, boolean hasDefault) {}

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
            if (function == null && constructor.equals(primaryConstructor(constructor.getDeclaringClass()))) {
                function = KClasses.getPrimaryConstructor(
                        JvmClassMappingKt.getKotlinClass(constructor.getDeclaringClass()));
            }
            List<KParameter> parameters = function != null ? function.getParameters() : List.of();
            return parameters.stream()
                    .map(each -> new Argument(
                            String.valueOf(each.getName()),
                            classOf(each.getType()),
                            of(each.getType()),
                            each.isOptional()))
                    .toList();
        }

        static @Nullable Class<?> propertyClass(Class<?> owner, String name) {
            for (KCallable<?> member : JvmClassMappingKt.getKotlinClass(owner).getMembers()) {
                if (member instanceof KProperty<?> && member.getName().equals(name)) {
                    return classOf(member.getReturnType());
                }
            }
            return null;
        }

        private static @Nullable Class<?> classOf(KType type) {
            return type.getClassifier() instanceof KClass<?> known ? JvmClassMappingKt.getJavaClass(known) : null;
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
