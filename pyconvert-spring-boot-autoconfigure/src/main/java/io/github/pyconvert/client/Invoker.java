package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.transfer.ReadResult;
import io.github.pyconvert.transfer.ReadResult.Expected;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every {@link ResultAdapter} needs of a method: where a call goes, how it is made, and how its value converts. */
sealed class Invoker permits BatchInvoker {

    final String name;
    final BoundPython python;
    final Raises.Guard guard;

    /** The type of the value, or of each item, that the result brings. */
    final PyTarget result;

    private final Signature signature;
    private final Installed function;
    private final MethodModel.Types types;

    /** The class of the last result, which the next is likely to have too. */
    private volatile @Nullable Expected expected;

    Invoker(MethodModel model, Installed function, BoundPython python) {
        this.name = model.binding.name();
        this.signature = model.binding.signature();
        this.function = function;
        this.python = python;
        this.types = model.types();
        this.result = types.result;
        this.guard = model.binding.raises().guard(python, types.owner);
    }

    Route route(@Nullable Object[] given) {
        BoundPython near = python.near(given);
        if (python.runtime().isEmbedded() || near.fixed() != null || near.affinity() != null) {
            return new Route(near, false);
        }
        for (int index : types.searched) {
            Handle handle = Routing.handleIn(given[index], this::holders);
            if (handle != null && python.reaches(handle.python())) {
                return new Route(python.beside(handle.python()), false);
            }
        }
        return usualRoute();
    }

    /** That of a call whose arguments lead it nowhere. */
    final Route usualRoute() {
        return new Route(python, types.onlyData && python.fixed() == null && python.affinity() == null);
    }

    /** What calls the Python function on the lane that the route leads to. */
    Supplier<Handle> function(Route route, @Nullable Object[] given, Wanted wanted) {
        function.requireOpen().run();
        @Nullable Object[] arguments = arguments(given);
        return () -> {
            try {
                BoundPython there = route.arrive();
                Expected last = wanted == Wanted.HANDLE ? expected : null;
                if (last != null && last.isIn(there.interpreter())) {
                    return ReadResult.of(there, last, arguments);
                }
                return there.call(
                        Binding.CALL,
                        Stream.concat(leading(wanted).stream().map(SendAs.Plain::new), Stream.of(arguments))
                                .toArray());
            } finally {
                Reference.reachabilityFence(function);
            }
        };
    }

    /** Where Python keeps the function. */
    long key() {
        return function.key();
    }

    /** The arguments in the order and the forms in which the function takes them. */
    SendAs.Named[] forms(@Nullable Object[] given) {
        int fixed = types.parameters.size();
        Object rest = signature.spread() ? given[signature.parameters().size() - 1] : null;
        SendAs.Named[] forms = new SendAs.Named[fixed + (rest != null ? Array.getLength(rest) : 0)];
        for (int i = 0; i < fixed; i++) {
            SentArgument parameter = types.parameters.get(i);
            forms[i] = parameter.form(given[parameter.argument().index()]);
        }
        for (int i = fixed; i < forms.length; i++) {
            forms[i] = new SendAs.Named("args[" + i + "]", Array.get(rest, i - fixed));
        }
        return forms;
    }

    /** For a result that comes later. A future of Python's stays as it is where the application asks for handles. */
    Wanted later() {
        return result.type() == Py.class || result.untyped() == PyOptions.Untyped.HANDLE
                ? Wanted.HANDLE
                : Wanted.FUTURE;
    }

    /** Makes the call as {@link Awaiting#valueOrWait} describes, with its exceptions mapped. Runs on a lane. */
    @Nullable
    Object valueOrWait(Supplier<Handle> call, Function<Handle, @Nullable Object> convert) {
        return guard.around(() -> Awaiting.valueOrWait(call.get(), guard, convert));
    }

    /** Takes over the handle. Runs on a lane. */
    @Nullable
    Object convert(Handle value) {
        Object converted = GuardedItems.of(value.intoResult(result), result.type(), value.python(), guard);
        return converted != null ? converted : nothing();
    }

    /** What a method gives that has no result. */
    final @Nullable Object nothing() {
        return signature.delivery() == Signature.Delivery.SUSPENDED && signature.returnsUnit()
                ? Suspension.unit()
                : null;
    }

    /** Has the next call bring along what the conversion of a result like this one reads first. */
    void expect(Handle value, boolean converted) {
        Expected last = expected;
        Expected next =
                converted ? Expected.after(last, value, result, Binding.CALL, () -> leading(Wanted.HANDLE)) : null;
        if (next != last) {
            expected = next;
        }
    }

    private List<Property> holders(Class<?> type) {
        return types.holders.computeIfAbsent(
                type,
                same -> ClassModel.isCandidate(type)
                        ? Routing.holders(python.engine().target(type, python.options()))
                        : List.of());
    }

    /** The first arguments of {@link Binding#CALL}, which do not change from call to call. */
    private List<Object> leading(Wanted wanted) {
        return List.of(function.key(), wanted.word, python.hasOwnThread());
    }

    private @Nullable Object[] arguments(@Nullable Object[] given) {
        SendAs.Named[] forms = forms(given);
        @Nullable Object[] arguments = new Object[(function.owner() != null ? 2 : 1) + forms.length];
        arguments[0] = new SendAs.Plain(Lane.inCallback());
        if (function.owner() != null) {
            arguments[1] = function.owner();
        }
        System.arraycopy(forms, 0, arguments, arguments.length - forms.length, forms.length);
        return arguments;
    }

    /** What {@link Binding#CALL} does with a result that is still to come. */
    enum Wanted {
        /** It waits for a coroutine. */
        VALUE,
        /** It starts a coroutine, and gives that as a pending result. */
        HANDLE,
        /** A future becomes a pending result too. */
        FUTURE,
        /** And an asynchronous iterator is left as it is. */
        ITEMS,
        /** As for a value, but a context manager is left as it is. */
        MANAGER;

        final String word = name().toLowerCase(Locale.ROOT);
    }
}
