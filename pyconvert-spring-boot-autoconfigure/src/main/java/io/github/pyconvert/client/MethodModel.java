package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.pool.Batcher;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.function.SingletonSupplier;

/** What is worked out once for a bound method, however many objects it is called on. */
final class MethodModel {

    final Binding binding;

    /** The time limit, if the method or its interface gives one. */
    final @Nullable Duration ownTimeout;

    final Batcher.@Nullable Limits batch;
    final UnaryOperator<String> placeholders;

    /** Resolved on the first call, so that a rule bean may depend on the interface. */
    private final SingletonSupplier<Types> types;

    /** @param python any of the runtime and the options that its calls will have */
    MethodModel(
            Class<?> type,
            Supplier<PyTarget> owner,
            Binding binding,
            BoundPython python,
            UnaryOperator<String> placeholders) {
        Method method = binding.signature().method();
        PyTimeout own = method.isAnnotationPresent(PyTimeout.class)
                ? method.getAnnotation(PyTimeout.class)
                : type.getAnnotation(PyTimeout.class);
        this.binding = binding;
        this.ownTimeout =
                own != null ? DurationStyle.detectAndParse(placeholders.apply(own.value()), ChronoUnit.SECONDS) : null;
        this.batch = Batching.limits(method, placeholders);
        this.placeholders = placeholders;
        this.types = SingletonSupplier.of(() -> new Types(owner.get(), binding, python));
    }

    Types types() {
        return types.obtain();
    }

    BoundPython timed(BoundPython python) {
        return ownTimeout != null ? python.withTimeout(ownTimeout) : python;
    }

    /** The method's Java types, and what they mean for where a call can go. */
    static final class Types {

        final PyTarget owner;

        /** The type of the value, or of each item, that the result brings. */
        final PyTarget result;

        final List<SentArgument> parameters;

        /** Whether any process will do. */
        final boolean onlyData;

        /** The parameters that could hold a handle, which decides the process. */
        final List<Integer> searched;

        final Map<Class<?>, List<Property>> holders = new ConcurrentHashMap<>();

        private Types(PyTarget owner, Binding binding, BoundPython python) {
            Signature signature = binding.signature();
            Engine engine = python.engine();
            boolean embedded = python.runtime().isEmbedded();
            Predicate<Class<?>> usesPython = engine::hasRuleThatUsesPython;
            PyTarget declared = signature.result(owner);
            this.owner = owner;
            this.result = engine.target(declared, declared.options());
            this.parameters = binding.arguments().stream()
                    .map(argument -> SentArgument.of(argument, signature.parameter(owner, argument.index())))
                    .toList();
            // A block may use any handle, and must find that in its own process.
            this.onlyData = !embedded
                    && signature.block() == null
                    && Stream.concat(
                                    Stream.of(result),
                                    binding.raises().guard(python, owner).targets())
                            .noneMatch(each -> Routing.mayHoldHandles(each, usesPython))
                    && parameters.stream().noneMatch(parameter -> Routing.needsHome(parameter.type(), usesPython));
            this.searched = IntStream.range(
                            0, embedded ? 0 : signature.parameters().size())
                    .filter(i -> Routing.mayHoldHandles(signature.parameter(owner, i), type -> type == Object.class))
                    .boxed()
                    .toList();
        }
    }
}
