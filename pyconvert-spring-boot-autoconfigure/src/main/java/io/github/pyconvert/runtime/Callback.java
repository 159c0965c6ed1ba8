package io.github.pyconvert.runtime;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.pool.Caller;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.Buffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One request from Python to a Java object that it holds. */
public final class Callback {

    private static final String PY = "_pyconvert.runtime.callbacks:";
    public static final String SIGNAL = PY + "signal";
    public static final String KEYS = PY + "keys";
    public static final String TOKEN = PY + "Token";

    private final Loan loan;
    private final String operation;
    private final long key;
    private final @Nullable Handle[] arguments;

    private Callback(Loan loan, String operation, int count, long key) {
        this.loan = loan;
        this.operation = operation;
        this.key = key;
        this.arguments = new Handle[count];
    }

    static void perform(Loan loan, String operation, int count, long key, Caller caller) {
        Callback callback = new Callback(loan, operation, count, key);
        try {
            loan.python().interpreter().dispatcher().answer(() -> callback.answer(caller));
        } finally {
            Arrays.stream(callback.arguments).filter(Objects::nonNull).forEach(Handle::close);
        }
    }

    private void answer(Caller caller) {
        BoundPython python = loan.python();
        try {
            Object result =
                    isPlain() ? operate() : python.interpreter().dispatcher().callBack(caller, this::operate);
            python.ask(PY + "answer", new SendAs.Plain(key), new SendAs.Named("result", result));
        } catch (Throwable failure) {
            Object error = failure instanceof PyException raised && raised.getException() != null
                    ? raised.getException()
                    : new Wrapped(
                            failure,
                            PY + "exception",
                            (self, invocation) -> null,
                            List.of(pythonClass(failure), failure.toString()));
            python.ask(PY + "fail", new SendAs.Plain(key), error);
        }
    }

    private @Nullable Object operate() {
        try {
            return loan.operations().perform(loan.value(), this);
        } catch (Throwable failure) {
            throw Dispatcher.sneak(failure);
        }
    }

    /** Whether none of the application's code runs, so that the thread does not matter. */
    private boolean isPlain() {
        Object value = loan.value();
        boolean container = value instanceof Collection
                || value instanceof Map
                || value instanceof Buffer
                || value instanceof Number;
        return operation.equals("members")
                || operation.equals("functionName")
                || operation.startsWith("?")
                || value.getClass().isArray()
                || (container && Property.isPlatformClass(value.getClass()) && !operation.startsWith("."));
    }

    /** The built-in exception that Python code would expect in its place. */
    private static String pythonClass(Throwable failure) {
        if (failure instanceof IndexOutOfBoundsException) {
            return "IndexError";
        } else if (failure instanceof UnsupportedOperationException
                || failure instanceof ClassCastException
                || failure instanceof ArrayStoreException
                || failure instanceof PyConversionException) {
            return "TypeError";
        } else if (failure instanceof IllegalArgumentException) {
            return "ValueError";
        } else if (failure instanceof ArithmeticException) {
            return "ArithmeticError";
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            return "OSError";
        }
        return failure instanceof ConcurrentModificationException ? "RuntimeError" : "Exception";
    }

    public String operation() {
        return operation;
    }

    /** The declared type of the Java object, or else its class. */
    public PyTarget selfType() {
        return loan.type();
    }

    /** Whether Python can reach the JVM's memory by address. */
    public boolean isEmbedded() {
        return loan.python().interpreter().isEmbedded();
    }

    public int count() {
        return arguments.length;
    }

    /** An argument that our own Python code made, and that is known to be a scalar. No rule is asked. */
    public @Nullable Object scalar(int index) {
        BoundPython python = loan.python();
        return python.run("callback", () -> python.askPlain(PY + "argument", key, index));
    }

    /** Whether an argument that has been converted is a Java object on its way back. */
    public boolean isWrapper(int index) {
        Handle argument = arguments[index];
        return argument != null && argument.type().isA(OwnClasses.WRAPPER);
    }

    /** Calls a Python function with an argument, and then with {@linkplain Request#plain plain} values. */
    public @Nullable Object passArgument(int index, String function, Object... values) {
        Stream<Object> argument = Stream.of(SendAs.plainCall(PY + "argument", key, index));
        return loan.python()
                .ask(
                        function,
                        Stream.concat(argument, Stream.of(values).map(SendAs.Plain::new))
                                .toArray());
    }

    /** Converts an argument that has to be used where another object has. For {@link Py} it is a handle, even on {@code None}. */
    @Nullable
    Object argumentBeside(Handle other, int index, PyTarget target) {
        BoundPython python = other.python();
        return python.run("callback", () -> {
            Handle argument = other.besides(python.holdPlain(PY + "argument", key, index));
            return target.type() == Py.class ? argument : argument.intoResult(target);
        });
    }

    /** Converts an argument by the inbound rules. */
    public @Nullable Object argument(int index, PyTarget target) {
        return argument(index, target, target.options());
    }

    public @Nullable Object argument(int index, PyTarget declared, PyOptions options) {
        BoundPython python = loan.python();
        // An argument is a value in its own right, not a slot inside a copy.
        PyTarget target = declared.untyped() != null || !options.equals(declared.options())
                ? python.engine().target(declared, options)
                : declared;
        return python.run("callback", () -> {
            Handle argument = arguments[index];
            if (argument == null) {
                arguments[index] = argument = python.holdPlain(PY + "argument", key, index);
            }
            return python.engine().toJava(argument, target);
        });
    }

    /** What the Python side of a wrapper can ask of its Java object. */
    @FunctionalInterface
    public interface Operations {
        @Nullable
        Object perform(Object self, Callback call) throws Throwable;
    }

    /** A live wrapper, made by calling {@code factory} with the object's token and the arguments. */
    public record Wrapped(Object value, String factory, Operations operations, List<Object> arguments)
            implements ToPython {}
}
