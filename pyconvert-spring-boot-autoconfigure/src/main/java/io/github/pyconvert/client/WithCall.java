package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.runtime.Block;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Task;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A {@link PyWith} method: it gets the manager, and runs its last argument inside that.
 *
 * @param body the block's one method
 * @param position that of the block among the arguments
 * @param entered what the block takes, if it needs what {@code __enter__} returns
 */
record WithCall(
        Invoker invoker,
        Method body,
        int position,
        @Nullable PyTarget entered) {

    /** An {@link IllegalArgumentException} says why the method cannot have the annotation. */
    static void check(Class<?> type, Signature signature) {
        Parameter block = requireNonNull(signature.block());
        Method body = Interfaces.functionalMethod(block.getType());
        Assert.isTrue(
                body != null && body.getParameterCount() <= 1,
                "@PyWith needs a last parameter for the block, such as a Function or a Consumer");
        Assert.isTrue(
                !signature.isBatch() && !signature.isReplicated() && signature.delivery() != Signature.Delivery.MANY,
                "@PyWith gives what its block returns, so it cannot batch, replicate or stream");
        Class<?> wanted = boxed(signature.valueType(type));
        Class<?> given = boxed(ResolvableType.forType(
                requireNonNull(body).getGenericReturnType(),
                ResolvableType.forMethodParameter(
                                signature.method(), signature.parameters().size(), type)
                        .as(body.getDeclaringClass())));
        Assert.isTrue(
                wanted == Void.class || signature.returnsUnit() || wanted.isAssignableFrom(given),
                () -> "@PyWith gives what its block returns, and that is not a " + wanted.getSimpleName());
    }

    static WithCall of(Invoker invoker, Signature signature, PyTarget owner) {
        Parameter block = requireNonNull(signature.block());
        Method body = requireNonNull(Interfaces.functionalMethod(block.getType()));
        ReflectionUtils.makeAccessible(body);
        PyTarget entered = body.getParameterCount() == 0
                ? null
                : owner.resolve(block.getAnnotatedType(), signature.method().getDeclaringClass(), List.of())
                        .resolve(body.getAnnotatedParameterTypes()[0], body.getDeclaringClass(), List.of());
        return new WithCall(
                invoker,
                body,
                signature.parameters().size(),
                entered != null ? invoker.python.engine().target(entered, entered.options()) : null);
    }

    /** The caller waits, and runs the block itself. */
    @Nullable
    Object block(@Nullable Object[] given) {
        Route route = invoker.route(given);
        Block block = newBlock(given);
        Supplier<@Nullable Object> work = work(route, given, block);
        return block.awaitingExit(() -> invoker.guard.run(route.python(), invoker.name, route.affinity(), work));
    }

    CompletableFuture<@Nullable Object> begin(@Nullable Object[] given) {
        Route route = invoker.route(given);
        Supplier<@Nullable Object> work = work(route, given, newBlock(given));
        return FutureResult.begin(route.python(), invoker.name)
                .step(Task.Kind.NEW, route.affinity(), () -> invoker.guard.around(work))
                .result();
    }

    private Supplier<@Nullable Object> work(Route route, @Nullable Object[] given, Block block) {
        Supplier<Handle> function = invoker.function(route, given, Invoker.Wanted.MANAGER);
        return () -> {
            try (Handle manager = function.get()) {
                Object result = block.runIn(manager);
                return givesNothing() ? invoker.nothing() : result;
            }
        };
    }

    private Block newBlock(@Nullable Object[] given) {
        Object code = requireNonNull(given[position], "The block is null");
        Class<?> result = invoker.result.type();
        return new Block(
                entered,
                value -> {
                    try {
                        return entered != null ? body.invoke(code, value) : body.invoke(code);
                    } catch (InvocationTargetException e) {
                        throw requireNonNull(e.getCause());
                    }
                },
                givesNothing()
                        ? () -> null
                        : Optionals.isOptional(invoker.result) ? () -> Optionals.absent(result) : null);
    }

    private boolean givesNothing() {
        return invoker.result.boxedType() == Void.class
                || invoker.result.type().getName().equals("kotlin.Unit");
    }

    private static Class<?> boxed(ResolvableType type) {
        // The upper bound of a wildcard or a type variable is all that is known.
        return type.toClass() == void.class ? Void.class : ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
    }
}
