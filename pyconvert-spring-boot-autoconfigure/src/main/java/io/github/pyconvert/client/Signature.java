package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.model.KotlinMethods;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * What a method takes, and how its result reaches the caller.
 *
 * @param parameters without the continuation of a {@code suspend} function, or a block
 * @param block the parameter that {@link PyWith} runs
 * @param returned for a {@code suspend} function, the type that its source declares
 * @param spread whether the last parameter is a varargs
 */
record Signature(
        Method method,
        List<Parameter> parameters,
        @Nullable Parameter block,
        AnnotatedType returned,
        boolean spread,
        Delivery delivery) {

    private static final boolean REACTOR = isPresent("reactor.core.publisher.Flux");
    private static final boolean COROUTINES = isPresent("kotlinx.coroutines.future.FutureKt");

    static Signature of(Method method) {
        List<Parameter> parameters = List.of(method.getParameters());
        int last = parameters.size() - 1;
        boolean suspends = last >= 0
                && method.getReturnType() == Object.class
                && parameters.get(last).getType().getName().equals("kotlin.coroutines.Continuation");
        AnnotatedType returned = method.getAnnotatedReturnType();
        if (suspends && argument(parameters.get(last).getAnnotatedType()) instanceof AnnotatedWildcardType any) {
            returned = Stream.of(any.getAnnotatedLowerBounds()).findFirst().orElse(returned);
        } else if (suspends) {
            returned = Objects.requireNonNullElse(argument(parameters.get(last).getAnnotatedType()), returned);
        }
        Class<?> type = raw(returned);
        Delivery reactive = REACTOR ? Reactive.delivery(type) : null;
        int count = suspends ? last : last + 1;
        boolean with = method.isAnnotationPresent(PyWith.class);
        Assert.isTrue(
                !with || count > 0, "@PyWith needs a last parameter for the block, such as a Function or a Consumer");
        boolean varargs = suspends ? KotlinMethods.endsInVararg(method) : method.isVarArgs();
        return new Signature(
                method,
                parameters.subList(0, with ? count - 1 : count),
                with ? parameters.get(count - 1) : null,
                returned,
                varargs && !with && !parameters.get(count - 1).isAnnotationPresent(PyTuple.class),
                isFuture(type)
                        ? Delivery.FUTURE
                        : reactive != null ? reactive : suspends ? Delivery.SUSPENDED : Delivery.VALUE);
    }

    static boolean isFuture(Class<?> type) {
        return type == CompletableFuture.class || type == CompletionStage.class || type == Future.class;
    }

    boolean isReplicated() {
        return method.isAnnotationPresent(PyReplicated.class);
    }

    boolean isBatch() {
        return method.isAnnotationPresent(PyBatch.class);
    }

    Class<?> returnedClass() {
        return raw(returned);
    }

    /** Why the method cannot be called, if it needs a library that is not there. */
    @Nullable
    String lack() {
        String type = returnedClass().getName();
        if (type.equals("kotlinx.coroutines.flow.Flow") && delivery != Delivery.MANY) {
            return "a Flow needs org.jetbrains.kotlinx:kotlinx-coroutines-reactor on the class path";
        } else if (delivery == Delivery.SUSPENDED && !COROUTINES) {
            return "a suspend function needs org.jetbrains.kotlinx:kotlinx-coroutines-core on the class path";
        }
        return null;
    }

    /** Whether the caller wants only to know that the function has ended. */
    boolean returnsUnit() {
        return delivery != Delivery.VALUE
                && delivery != Delivery.FUTURE
                && value() != null
                && raw(requireNonNull(value())).getName().equals("kotlin.Unit");
    }

    /** The target of the value, or of each item if there are many. */
    PyTarget result(PyTarget owner) {
        AnnotatedType value = value();
        if (returnsUnit() || (delivery == Delivery.ONE && Reactive.hasNoValue(returnedClass()))) {
            return owner.of(void.class);
        } else if (value == null) {
            return owner.of(Object.class);
        }
        List<Annotation> annotations = new ArrayList<>(List.of(method.getAnnotations()));
        if (isWrapped()) {
            // What is said of a future or a publisher is meant for its values.
            annotations.addAll(List.of(returned.getAnnotations()));
        }
        PyTarget target = owner.resolve(value, method.getDeclaringClass(), annotations);
        return target.boxedType() == Void.class
                        || target.type() == void.class
                        || raw(value).getName().equals("kotlin.Unit")
                ? target
                : KotlinMethods.result(method, target, isWrapped(), delivery == Delivery.ONE);
    }

    /** The type of the value, as an interface that has the method sees it. */
    ResolvableType valueType(Class<?> owner) {
        AnnotatedType value = value();
        return value == null
                ? ResolvableType.NONE
                : ResolvableType.forType(
                        value.getType(), ResolvableType.forClass(owner).as(method.getDeclaringClass()));
    }

    /** The type of what is sent for a parameter. */
    PyTarget parameter(PyTarget owner, int index) {
        PyTarget declared =
                owner.resolve(parameters.get(index).getAnnotatedType(), method.getDeclaringClass(), List.of());
        return isBatch() ? declared.of(List.class, declared) : declared;
    }

    private boolean isWrapped() {
        return delivery != Delivery.VALUE && delivery != Delivery.SUSPENDED;
    }

    private @Nullable AnnotatedType value() {
        return isWrapped() ? argument(returned) : returned;
    }

    private static @Nullable AnnotatedType argument(AnnotatedType type) {
        return type instanceof AnnotatedParameterizedType generic ? generic.getAnnotatedActualTypeArguments()[0] : null;
    }

    private static Class<?> raw(AnnotatedType type) {
        return ResolvableType.forType(type.getType()).toClass();
    }

    private static boolean isPresent(String name) {
        return ClassUtils.isPresent(name, Signature.class.getClassLoader());
    }

    enum Delivery {
        /** The caller waits. */
        VALUE,
        FUTURE,
        /** A coroutine of Kotlin's is resumed with it. */
        SUSPENDED,
        /** Each subscriber to a publisher of at most one value makes a call. */
        ONE,
        /** Each subscriber makes a call, and gets the items of its result. */
        MANY
    }
}
