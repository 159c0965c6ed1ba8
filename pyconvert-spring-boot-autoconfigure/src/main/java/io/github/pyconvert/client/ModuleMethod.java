package io.github.pyconvert.client;

import io.github.pyconvert.runtime.BoundPython;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/** One method of an interface, for a module or for an object. */
final class ModuleMethod {

    private final String name;
    private final @Nullable String lack;

    /** Made on the first call, so that a rule bean may depend on the interface. */
    private final SingletonSupplier<ResultAdapter> adapter;

    /** @param python that of the module or the object */
    ModuleMethod(MethodModel model, Installed function, BoundPython python) {
        Signature signature = model.binding.signature();
        this.name = model.binding.name();
        this.lack = signature.lack();
        this.adapter = SingletonSupplier.of(() -> {
            if (model.batch != null) {
                BatchInvoker invoker = new BatchInvoker(model, function, model.timed(python));
                Batching batching = new Batching(invoker, model.batch);
                return adapter(signature, invoker, batching::around, batching::aroundFuture);
            }
            Invoker invoker = new Invoker(model, function, model.timed(python));
            if (signature.block() != null) {
                WithCall with = WithCall.of(invoker, signature, model.types().owner);
                return adapter(signature, invoker, plain -> with::block, plain -> with::begin);
            }
            return signature.isReplicated()
                    ? new ReplicatedResult(invoker, model, python)
                    : adapter(signature, invoker, UnaryOperator.identity(), UnaryOperator.identity());
        });
    }

    @Nullable
    Object invoke(@Nullable Object[] given) {
        Assert.state(lack == null, () -> name + ": " + lack);
        return adapter.obtain().call(given);
    }

    /** The operators wrap a call that blocks, and one that gives a future. */
    private static ResultAdapter adapter(
            Signature signature,
            Invoker invoker,
            UnaryOperator<ResultAdapter> blocking,
            UnaryOperator<FutureAdapter> future) {
        return switch (signature.delivery()) {
            case VALUE -> blocking.apply(new BlockingResult(invoker));
            case FUTURE -> future.apply(new FutureResult(invoker, invoker::convert));
            case SUSPENDED -> Suspension.adapter(future.apply(new FutureResult(invoker, invoker::convert)));
            case ONE -> Reactive.one(invoker, future, signature.returnedClass());
            case MANY -> Reactive.many(invoker, signature.returnedClass());
        };
    }
}
