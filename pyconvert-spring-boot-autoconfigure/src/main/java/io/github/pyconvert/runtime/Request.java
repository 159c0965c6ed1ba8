package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.runtime.wire.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message whose arguments may be handles and lent objects. */
public final class Request extends Message {

    private final Interpreter interpreter;

    /** The handles among the arguments, which must not be collected before Python has read them. */
    private final List<Handle> handles = new ArrayList<>();

    private final List<Handle> temporaries = new ArrayList<>();
    private final List<Long> javaObjects = new ArrayList<>();

    public Request(Interpreter interpreter, String function) {
        super(function);
        this.interpreter = interpreter;
    }

    /** A call with {@linkplain #plain plain} arguments. */
    public static Request of(Interpreter interpreter, String function, @Nullable Object... arguments) {
        Request request = new Request(interpreter, function);
        for (Object argument : arguments) {
            request.plain(argument);
        }
        return request;
    }

    /** Writes a value without asking any rule: a scalar, a handle, a list, a map, or an array as a tuple. */
    public void plain(@Nullable Object value) {
        if (scalar(value)) {
            return;
        }
        if (value instanceof Handle handle) {
            handle(handle);
        } else if (value instanceof Object[] items) {
            startTuple();
            Arrays.stream(items).forEach(this::plain);
            endTuple();
        } else if (value instanceof Collection<?> items) {
            startList();
            items.forEach(this::plain);
            endList();
        } else if (value instanceof Map<?, ?> map) {
            startDict();
            map.forEach((key, item) -> {
                plain(key);
                plain(item);
            });
            endDict();
        } else {
            throw new IllegalArgumentException(
                    "Not plain data: " + requireNonNull(value).getClass().getName());
        }
    }

    public void handle(Handle handle) {
        Handle seen = handle.python().engine().standIn(handle, false);
        Handle.Address address = seen.address();
        Interpreter own = seen.python().interpreter();
        if (!own.sharesObjectsWith(interpreter)) {
            throw own.whyForeignTo(interpreter);
        }
        Affinity thread = seen.isReplicated() ? seen.python().affinity() : null;
        if (thread != null && !thread.isHere()) {
            throw new IllegalStateException(
                    "An embedded @PyReplicated object is used only on its own thread. Pass it as"
                            + " a direct argument, to a function that has no other thread, or load what belongs together in one function");
        }
        handles.add(seen);
        startCall(Handle.AT);
        whole(address.key());
        whole(address.column());
        whole(address.index());
        endCall();
    }

    /** Writes a handle that exists only for this request. */
    public void temporary(Handle handle) {
        handle(handle);
        temporaries.add(handle);
    }

    void closeTemporaries() {
        temporaries.forEach(Handle::close);
    }

    /** Lends a Java object to Python, and writes its key. */
    public void lend(Object value, BoundPython python, Callback.Operations operations, PyTarget type) {
        long key = interpreter
                .lent()
                .add(new Loan(
                        value,
                        python.fixed(null),
                        operations,
                        type,
                        Lane.required().caller()));
        javaObjects.add(key);
        whole(key);
    }

    /** Takes back what was lent, when Python never got as far as using it. */
    @Override
    public void abandon() {
        javaObjects.forEach(interpreter.lent()::remove);
        closeTemporaries();
    }
}
