package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Python's exceptions as Java's. */
public final class Failures {

    private static final String PY = "_pyconvert.runtime.failures:";
    public static final String DESCRIBE = PY + "describe";

    private static final ThreadLocal<@Nullable Catch> CATCH = new ThreadLocal<>();

    private Failures() {}

    /**
     * Runs work on a lane. If it fails because Python raised a class that is watched, {@code replacement} is given the
     * Python object, and may return another exception to throw.
     */
    public static <T extends @Nullable Object> T replacing(
            BoundPython python, Supplier<T> work, BiFunction<PyException, Handle, @Nullable Exception> replacement) {
        Catch outer = CATCH.get();
        Catch own = new Catch(python.here());
        CATCH.set(own);
        try {
            return work.get();
        } catch (PyException | PyConversionException e) {
            CATCH.set(outer);
            // A generator's body runs while its items are converted.
            Throwable raised = e instanceof PyConversionException failed && !failed.isRefusal() ? e.getCause() : e;
            Exception other = raised instanceof PyException last && last == own.raised && own.exception != null
                    ? replacement.apply(last, own.exception)
                    : null;
            throw Dispatcher.sneak(other != null ? other : e);
        } finally {
            CATCH.set(outer);
            own.keep(null, null);
        }
    }

    /** Throws what a failed request described: a Java original if that is what it was. */
    static RuntimeException raise(Interpreter interpreter, List<?> chain, @Nullable Py exception) {
        Object[] first = (Object[]) chain.get(0);
        String type = (String) first[0];
        if (type.equals((PY + "Released").replace(':', '.'))) {
            throw Handle.closedError();
        }
        if (type.equals((PY + "Refused").replace(':', '.'))) {
            throw new Refused((String) first[1]);
        }
        Throwable failure = build(interpreter, chain, exception);
        if ((Boolean) first[6]) {
            claim(interpreter, failure);
        }
        if (exception != null && !(failure instanceof PyException python && python.getException() == exception)) {
            exception.close();
        }
        throw Dispatcher.sneak(failure);
    }

    /** Python holds a watched exception until it is claimed or dropped. */
    private static void claim(Interpreter interpreter, Throwable failure) {
        Catch wanted = CATCH.get();
        if (wanted != null && failure instanceof PyException raised && wanted.python.interpreter() == interpreter) {
            wanted.keep(raised, wanted.python.holdPlain(PY + "claim"));
        } else {
            interpreter.ask(PY + "drop");
        }
    }

    static long classKey(List<?> chain) {
        return (Long) ((Object[]) chain.get(0))[5];
    }

    /** The Java exception for a description that {@link #DESCRIBE} made. */
    public static Throwable build(Interpreter interpreter, List<?> chain, @Nullable Py exception) {
        Throwable cause = null;
        for (int i = chain.size() - 1; i >= 0; i--) {
            Object[] link = (Object[]) chain.get(i);
            Object original = interpreter.lentObject((Long) link[4]);
            if (original != null) {
                cause = (Throwable) original;
            } else {
                cause = new PyException(
                        (String) link[0], (String) link[1], (String) link[2], cause, i == 0 ? exception : null);
                cause.setStackTrace(
                        frames((List<?>) link[3], i == 0 ? cause.getStackTrace() : new StackTraceElement[0]));
            }
        }
        return requireNonNull(cause);
    }

    private static StackTraceElement[] frames(List<?> python, StackTraceElement[] java) {
        List<StackTraceElement> frames = new ArrayList<>();
        for (Object entry : python) {
            Object[] frame = (Object[]) entry;
            frames.add(new StackTraceElement(
                    "<python>", (String) frame[1], (String) frame[0], ((Long) frame[2]).intValue()));
        }
        Collections.reverse(frames);
        frames.addAll(Arrays.asList(java));
        return frames.toArray(StackTraceElement[]::new);
    }

    /** The last watched exception of some work. */
    private static final class Catch {
        final BoundPython python;

        @Nullable
        PyException raised;

        @Nullable
        Handle exception;

        Catch(BoundPython python) {
            this.python = python;
        }

        void keep(@Nullable PyException failure, @Nullable Handle object) {
            if (exception != null) {
                exception.close();
            }
            raised = failure;
            exception = object;
        }
    }

    /** Our own code cannot take a value. The engine turns this into a refusal. */
    public static final class Refused extends IllegalArgumentException {

        private static final long serialVersionUID = 1L;

        private final String path;

        public Refused(String message) {
            super(message.substring(message.lastIndexOf('\0') + 1));
            this.path = message.substring(0, Math.max(0, message.lastIndexOf('\0')));
        }

        public String path() {
            return path;
        }

        public String reason() {
            return requireNonNull(getMessage());
        }
    }
}
