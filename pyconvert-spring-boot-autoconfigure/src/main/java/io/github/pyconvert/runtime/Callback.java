package io.github.pyconvert.runtime;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request from Python to a Java object that it holds. */
public final class Callback implements SendAs.Invocation {

    /** Well within a worker's stack, whatever Python's own recursion limit is. */
    private static final int DEEPEST = 300;

    private static final ThreadLocal<Callback> CURRENT = new ThreadLocal<>();

    private final JavaObjects.Entry entry;
    private final String operation;
    private final long key;
    private final @Nullable Handle[] arguments;
    private final int depth;

    private Callback(JavaObjects.Entry entry, String operation, int count, long key, int depth) {
        this.entry = entry;
        this.operation = operation;
        this.key = key;
        this.arguments = new Handle[count];
        this.depth = depth;
    }

    /** The Java object behind a wrapper's key, unless its context has been closed. */
    public static @Nullable Object lent(long object) {
        JavaObjects.Entry entry = JavaObjects.get(object);
        return entry != null ? entry.value() : null;
    }

    /** Whether this thread is in one. */
    public static boolean isActive() {
        return CURRENT.get() != null;
    }

    /** Leaves no outcome if the object is gone, which Python then reports. */
    static void perform(long object, String operation, int count, long key) {
        JavaObjects.Entry entry = JavaObjects.get(object);
        if (entry == null) {
            return;
        }
        Callback outer = CURRENT.get();
        Callback callback = new Callback(entry, operation, count, key, outer == null ? 0 : outer.depth + 1);
        Runnable leave = entry.python().runtime().pool().enterCallback();
        CURRENT.set(callback);
        try {
            callback.answer();
        } finally {
            CURRENT.set(outer);
            leave.run();
            Arrays.stream(callback.arguments).filter(Objects::nonNull).forEach(Handle::close);
        }
    }

    private void answer() {
        BoundPython python = entry.python();
        try {
            if (depth > DEEPEST) {
                throw new IllegalStateException("Java and Python have called each other " + DEEPEST + " levels deep");
            }
            Object result = entry.operations().perform(entry.value(), this);
            python.ask("_pyconvert.java.bridge:answer", new SendAs.Plain(key), new SendAs.Named("result", result));
        } catch (Throwable failure) {
            Object error = failure instanceof PyException raised && raised.getException() != null
                    ? raised.getException()
                    : new SendAs.Wrapped(
                            failure,
                            "_pyconvert.java.bridge:exception",
                            (self, invocation) -> null,
                            List.of(pythonClass(failure), failure.toString()));
            python.ask("_pyconvert.java.bridge:fail", new SendAs.Plain(key), error);
        }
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

    @Override
    public String operation() {
        return operation;
    }

    @Override
    public PyTarget selfType() {
        return entry.type();
    }

    @Override
    public int count() {
        return arguments.length;
    }

    @Override
    public @Nullable Object scalar(int index) {
        BoundPython python = entry.python();
        return python.run("callback", () -> python.askPlain("_pyconvert.java.bridge:argument", key, index));
    }

    @Override
    public @Nullable Object argument(int index, PyTarget declared, PyOptions options) {
        BoundPython python = entry.python();
        // An argument is a value in its own right, not a slot inside a copy.
        PyTarget target = declared.untyped() != null || !options.equals(declared.options())
                ? python.engine().target(declared, options)
                : declared;
        return python.run("callback", () -> {
            Handle argument = arguments[index];
            if (argument == null) {
                arguments[index] = argument = python.holdPlain("_pyconvert.java.bridge:argument", key, index);
            }
            return python.engine().toJava(argument, target);
        });
    }
}
