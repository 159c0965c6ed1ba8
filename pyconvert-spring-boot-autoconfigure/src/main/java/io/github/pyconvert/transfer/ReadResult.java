package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Interpreter;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.Request;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A function's result, which came with what a reader finds in it. That saves a small call one of its two crossings. */
public final class ReadResult extends Handle {

    private final PyReader reader;
    private final long key;

    /** A list, or {@code true} if the reader raised. To read again would run the result's properties twice. */
    private @Nullable Object parts;

    private ReadResult(Handle result, PyReader reader, long key, Object parts) {
        super(result.python(), result.type(), null, result.lease());
        this.reader = reader;
        this.key = key;
        this.parts = parts;
    }

    /**
     * As {@link BoundPython#call}, and reads the result too if it is of the expected class. Runs on a lane.
     *
     * @param arguments those that follow the leading ones
     */
    public static Handle of(BoundPython python, Expected expected, @Nullable Object[] arguments) {
        Interpreter interpreter = python.interpreter();
        long key = interpreter.keys().reserve(2);
        Lease lease = interpreter.lease(key + 1);
        @Nullable Object[] all = new Object[2 + arguments.length];
        all[0] = expected.orders;
        all[1] = new SendAs.Plain(key);
        System.arraycopy(arguments, 0, all, 2, arguments.length);
        try {
            @Nullable Object[] reply = (Object[]) requireNonNull(python.ask(Transfer.CALL_AND_READ, all));
            Handle result = python.handle(interpreter.types().get((Long) requireNonNull(reply[0])), reply[1], lease);
            Object parts = requireNonNull(reply[2]);
            return parts.equals(false) ? result : new ReadResult(result, expected.reader, key, parts);
        } catch (Throwable e) {
            lease.close();
            interpreter.keys().release(key);
            throw e;
        }
    }

    /** What the reader found, if it is this one. It is given out once. */
    @Nullable
    @SuppressWarnings("ReferenceEquality") // A reader is made once.
    Chunk take(Transfer transfer, PyReader wanted) {
        Object found = wanted == reader ? parts : null;
        if (found == null) {
            return null;
        }
        parts = null;
        return Chunk.ofOneRow(transfer, key, same ->
                (List<?>) (found instanceof List ? found : requireNonNull(transfer.ask(Transfer.RAISE_KEPT, key))));
    }

    @Override
    public void close() {
        super.close();
        if (parts != null) {
            parts = null;
            python().interpreter().keys().release(key);
        }
    }

    /** The class that a function's result is likely to have, and what its conversion reads first. */
    public static final class Expected {

        private final PythonType type;
        private final PyReader reader;

        /** Pickled once, so that Python unpickles them once. */
        private final SendAs.Plain orders;

        private Expected(Interpreter interpreter, String function, List<?> leading, PythonType type, PyReader reader) {
            Request request =
                    Request.of(interpreter, function, leading, type.key(), reader.function(), reader.arguments());
            this.type = type;
            this.reader = reader;
            this.orders = new SendAs.Plain(Arrays.copyOf(request.end(), request.size()));
        }

        /**
         * What to expect of a function once it has given this result. {@code null} if its conversion reads nothing that is known.
         *
         * @param leading gives the function's first arguments, which are plain and the same for every call
         */
        public static @Nullable Expected after(
                @Nullable Expected last, Handle result, PyTarget target, String function, Supplier<List<?>> leading) {
            PyReader reader = result.python().engine().firstRead(result.type(), target);
            if (reader == null) {
                return null;
            }
            return last != null && last.is(result.type(), reader)
                    ? last
                    : new Expected(result.python().interpreter(), function, leading.get(), result.type(), reader);
        }

        @SuppressWarnings("ReferenceEquality") // A reader is made once.
        private boolean is(PythonType other, PyReader read) {
            return reader == read
                    && type.key() == other.key()
                    && (type.key() <= PythonTypes.FROZENSET || type.equals(other));
        }

        /** Only the built-in classes have the same key in every process. */
        public boolean isIn(Interpreter interpreter) {
            return type.key() <= PythonTypes.FROZENSET
                    || type.equals(interpreter.types().get(type.key()));
        }
    }
}
