package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import java.beans.ConstructorProperties;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.util.ClassUtils;

/** Chooses what to call to make an instance of a class. */
record Creators(Class<?> type, List<Declared> declared, boolean bean) {

    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

    /** The creators that take named values, in the order in which they are tried. */
    List<Executable> byName() {
        Executable empty = constructors()
                .filter(each -> each.getParameterCount() == 0)
                .findFirst()
                .orElse(null);
        boolean kotlin = KotlinClasses.isReadable(type);
        Executable marked = marked().filter(each -> !delegates(each) && names(each) != null)
                .findFirst()
                .orElse(null);
        Executable usual = type.isRecord()
                ? canonical()
                : bean && (!kotlin || KotlinClasses.declaresEmptyConstructor(type)) ? empty : null;
        Executable first = marked;
        if (first == null
                && !type.isRecord()
                && kotlin
                && constructors().findAny().isPresent()
                && !KotlinClasses.usesValueClasses(type)) {
            first = KotlinClasses.primaryConstructor(type);
        }
        if (first == null && usual == null) {

            first = bean ? empty : KotlinClasses.isKotlin(type) ? null : unmarked(empty);
        }
        return Stream.of(first, usual)
                .filter(Objects::nonNull)
                .filter(Executable::trySetAccessible)
                .distinct()
                .toList();
    }

    /** Why {@link #byName} has none. */
    String lack() {
        if (KotlinClasses.usesValueClasses(type)) {
            return "it uses a Kotlin value class that has no plain form, or kotlin-reflect is not on the class path";
        } else if (KotlinClasses.isKotlin(type) && !KotlinClasses.isReadable(type)) {
            return "it is a Kotlin class, and kotlin-reflect is not on the class path";
        } else if (Modifier.isAbstract(type.getModifiers())) {
            return "it is abstract, and has no builder, @JsonCreator or @JsonSubTypes";
        } else if (KotlinClasses.isKotlin(type)) {
            return "it has no primary constructor";
        } else if (ClassUtils.isInnerClass(type)) {
            return "it is an inner class; make it static";
        } else if (constructors().anyMatch(each -> names(each) == null)) {
            return "the names of its constructor's parameters are not known; compile it with -parameters";
        }
        return "it has several constructors, and none without parameters or with @JsonCreator or @ConstructorProperties";
    }

    /** The creator that takes the whole value as its one argument. */
    @Nullable
    Executable delegating(@Nullable AccessibleObject value) {
        Class<?> held = value instanceof Method method
                ? method.getReturnType()
                : value instanceof Field field ? field.getType() : null;
        return Stream.concat(
                        marked().filter(this::delegates),
                        constructors()
                                .filter(each -> held != null
                                        && each.getParameterCount() == 1
                                        && ClassUtils.isAssignable(each.getParameterTypes()[0], held)))
                .findFirst()
                .orElse(null);
    }

    private Stream<Executable> constructors() {
        return Calls.creators(type).filter(Constructor.class::isInstance);
    }

    private Stream<Executable> marked() {
        return Calls.creators(type).filter(each -> !List.of("", "DISABLED").contains(Jackson.creatorMode(each)));
    }

    /** As Jackson guesses it: a lone parameter is the whole value, unless it is named after a property. */
    private boolean delegates(Executable creator) {
        String mode = Jackson.creatorMode(creator);
        if (creator.getParameterCount() != 1 || !mode.equals("DEFAULT")) {
            return creator.getParameterCount() == 1 && mode.equals("DELEGATING");
        }
        return !Jackson.marksProperty(creator.getParameters()[0])
                && (type.isEnum() || Jackson.value(type) != null || !namesProperties(creator));
    }

    private @Nullable Executable canonical() {
        Class<?>[] types = Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
        return constructors()
                .filter(each -> Arrays.equals(each.getParameterTypes(), types))
                .findFirst()
                .orElse(null);
    }

    private @Nullable Executable unmarked(@Nullable Executable empty) {
        Method builder = Builders.factory(type);
        if (builder != null
                || ClassUtils.isInnerClass(type)
                || constructors().findAny().isEmpty()) {
            return builder;
        }
        // One for final fields goes before an empty one, which would leave them null.
        Executable forFinals = constructors()
                .filter(each -> namesProperties(each)
                        && (each.isAnnotationPresent(ConstructorProperties.class) || takesEveryFinal(each)))
                .max(Comparator.comparingInt(Executable::getParameterCount))
                .orElse(null);
        if (forFinals != null) {
            return forFinals;
        }
        try {
            Constructor<?> resolved = BeanUtils.getResolvableConstructor(type);
            return names(resolved) != null && (empty == null || namesProperties(resolved)) ? resolved : empty;
        } catch (IllegalStateException several) {
            return null;
        }
    }

    private boolean takesEveryFinal(Executable creator) {
        List<Declared> finals = declared.stream()
                .filter(each -> each.field != null && Modifier.isFinal(each.field.getModifiers()))
                .toList();
        List<String> names = requireNonNull(names(creator));
        return !finals.isEmpty()
                && finals.stream().allMatch(each -> names.stream().anyMatch(each::isCalled));
    }

    private boolean namesProperties(Executable creator) {
        List<String> names = names(creator);
        return names != null
                && names.stream().allMatch(name -> declared.stream().anyMatch(each -> each.isCalled(name)));
    }

    /** The names of the parameters, or {@code null} if the class file lacks one. */
    static @Nullable List<String> names(Executable creator) {
        ConstructorProperties listed = creator.getAnnotation(ConstructorProperties.class);
        var known = listed != null
                ? listed.value()
                : creator instanceof Method method
                        ? NAMES.getParameterNames(method)
                        : NAMES.getParameterNames((Constructor<?>) creator);
        List<KotlinClasses.Argument> kotlin = KotlinClasses.arguments(creator);
        if (listed == null && !kotlin.isEmpty() && kotlin.size() == creator.getParameterCount()) {
            return kotlin.stream().map(KotlinClasses.Argument::name).toList();
        }
        List<String> names = new ArrayList<>();
        for (Parameter parameter : creator.getParameters()) {
            String name = known != null && known.length == creator.getParameterCount()
                    ? known[names.size()]
                    : Jackson.name(List.of(parameter.getAnnotations()));
            if (name == null) {
                return null;
            }
            names.add(name);
        }
        return names;
    }
}
