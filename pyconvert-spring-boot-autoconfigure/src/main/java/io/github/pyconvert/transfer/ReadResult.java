package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyReader;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Interpreter;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.PythonType;
import java.util.List;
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

    /** As {@link BoundPython#call}, and reads the result too if it is of the class. Runs on a lane. */
    public static Handle of(
            BoundPython python, PythonType type, PyReader reader, String function, @Nullable Object[] arguments) {
        Interpreter interpreter = python.interpreter();
        long key = interpreter.keys().reserve(2);
        Lease lease = interpreter.lease(key + 1);
        @Nullable Object[] all = new Object[1 + arguments.length];
        all[0] = new SendAs.Plain(
                new Object[] {function, lease.key(), key, type.key(), reader.function(), reader.arguments()});
        System.arraycopy(arguments, 0, all, 1, arguments.length);
        try {
            @Nullable Object[] reply = (Object[]) requireNonNull(python.ask(Transfer.CALL_AND_READ, all));
            Handle result = python.handle(interpreter.types().get((Long) requireNonNull(reply[0])), reply[1], lease);
            Object parts = requireNonNull(reply[2]);
            return parts.equals(false) ? result : new ReadResult(result, reader, key, parts);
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
}
