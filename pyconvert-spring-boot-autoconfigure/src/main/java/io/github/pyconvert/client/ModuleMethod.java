package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/** One method of an interface, for a module or for an object. */
final class ModuleMethod {

    private final String name;
    private final @Nullable String lack;

    /** Made on the first call, so that a rule bean may depend on the interface. */
    private final SingletonSupplier<ResultAdapter> adapter;

    ModuleMethod(Supplier<PyTarget> type, Binding binding, Installed function, MethodSettings settings) {
        BoundPython python = settings.timed();
        this.name = binding.name();
        this.lack = binding.signature().lack();
        this.adapter = SingletonSupplier.of(
                () -> adapter(binding.signature(), new Invoker(type.get(), binding, function, python), settings));
    }

    @Nullable
    Object invoke(@Nullable Object[] given) {
        Assert.state(lack == null, () -> name + ": " + lack);
        return adapter.obtain().call(given);
    }

    private static ResultAdapter adapter(Signature signature, Invoker invoker, MethodSettings settings) {
        if (signature.isReplicated()) {
            return new ReplicatedResult(invoker, settings);
        }
        return switch (signature.delivery()) {
            case VALUE -> new BlockingResult(invoker);
            case FUTURE -> new FutureResult(invoker, invoker::convert);
            case SUSPENDED -> Suspension.adapter(invoker, signature.returnsUnit());
            case ONE -> Reactive.one(invoker, signature.returnedClass());
            case MANY -> Reactive.many(invoker, signature.returnedClass());
        };
    }
}
