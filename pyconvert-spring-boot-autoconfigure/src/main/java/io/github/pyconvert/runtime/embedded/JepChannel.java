package io.github.pyconvert.runtime.embedded;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.Origin;
import io.github.pyconvert.runtime.wire.Replies;
import io.github.pyconvert.runtime.wire.Stopper;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import jep.JepException;
import jep.SharedInterpreter;
import jep.python.PyCallable;
import jep.python.PyObject;
import org.jspecify.annotations.Nullable;

/**
 * Requests and replies pass through shared memory, so a crossing is one JNI call with no
 * arguments, and Jep's own conversions, which are lossy and release the GIL many times, play no part.
 */
public final class JepChannel implements Channel, Stopper {

    private static final String PY = "_pyconvert.runtime.embedded.threads:";

    /** The class of Jep's own handles. */
    public static final Class<?> JEP_HANDLE = PyObject.class;

    private static final int REQUEST_HEADER = 32;
    private static final int REPLY_HEADER = 12;

    private final SharedInterpreter interpreter;
    private final EmbeddedPython python;
    private final Keys keys;

    /** One for each level of nesting: a callback, or a finalizer that calls Java, can interrupt any crossing. */
    private final List<Level> levels = new ArrayList<>();

    private final boolean releasing;
    private final long pythonThread;
    private int depth;

    JepChannel(SharedInterpreter interpreter, EmbeddedPython python, boolean releasing) {
        this.python = python;
        this.interpreter = interpreter;
        this.keys = python.keys();

        this.releasing = releasing;
        pythonThread = (Long) requireNonNull(
                send(new Message(PY + "enter_lane"), 0, 0, 0, false).value());
    }

    @Override
    public String stop(Channel busy, long ticket, Origin caller) {
        Message request = new Message(PY + "stop");
        request.whole(((JepChannel) busy).pythonThread);
        request.whole(ticket);
        return send(request, 0, 0, 0).value() instanceof String place ? place : "";
    }

    @Override
    public void wake(Channel idle) {
        Message request = new Message(PY + "wake");
        request.whole(((JepChannel) idle).pythonThread);
        send(request, 0, 0, 0);
    }

    /** Runs a little bytecode, so that a cancellation which came too late is raised here and not in the next call. */
    @Override
    public void absorbStop() {
        try {
            interpreter.exec("for _ in range(100): pass");
        } catch (JepException expected) {
            // That was it.
        }
    }

    /** Keeps the object behind one of Jep's handles under a key. */
    public void adopt(long key, Object jepHandle) {
        PyObject object = (PyObject) jepHandle;
        try {
            // Jep reports an unusable handle cleanly here, but not among a call's arguments.
            object.getAttr("__class__", PyObject.class).close();
        } catch (JepException e) {
            throw new IllegalArgumentException("This PyObject is closed, or is not from a SharedInterpreter", e);
        }
        interpreter.invoke("adopt", key, object);
    }

    /** The Java object inside one of Jep's wrappers. */
    public Object unwrap(long key, int column, int index) {
        return interpreter.invoke("at", key, column, index);
    }

    @Override
    public Reply send(Message request, long context, long resultKey, long errorKey) {
        return send(request, context, resultKey, errorKey, releasing);
    }

    private Reply send(Message request, long context, long resultKey, long errorKey, boolean withReleases) {
        if (depth == levels.size()) {
            ByteBuffer buffer =
                    ByteBuffer.allocateDirect(depth == 0 ? 3 << 18 : 1 << 16).order(ByteOrder.LITTLE_ENDIAN);
            levels.add(new Level(buffer, (PyCallable) interpreter.invoke("open_channel", buffer, depth == 0)));
        }
        Level level = levels.get(depth++);
        long[] releases = keys.enter(withReleases ? Replies.MOST_RELEASES : 0);
        try {
            byte[] large = level.transmit(request, releases, context, resultKey, errorKey);
            ByteBuffer reply =
                    large != null ? ByteBuffer.wrap(large) : level.buffer.slice(REPLY_HEADER, level.buffer.getInt(0));
            return Replies.read(reply, level.buffer.getLong(4), request, releases, python);
        } catch (JepException | CancellationException e) {
            // The level may hold half a request.
            Arrays.stream(releases).forEach(keys::release);
            levels.subList(depth - 1, levels.size()).clear();
            throw e;
        } finally {
            depth--;
            keys.leave();
        }
    }

    @Override
    public void close() {
        python.exit.unlessExiting(this::release);
    }

    private void release() {
        try {
            while (releasing && keys.anyReleased()) {
                send(new Message("builtins:int"), 0, 0, 0);
            }
            send(new Message(PY + "leave_lane"), 0, 0, 0);
        } finally {
            levels.forEach(level -> level.entry.close());
            interpreter.close();
        }
    }

    private record Level(ByteBuffer buffer, PyCallable entry) {

        byte @Nullable [] transmit(Message request, long[] releases, long context, long resultKey, long errorKey) {
            byte[] bytes = request.end();
            int room = buffer.capacity() - REQUEST_HEADER - Replies.MOST_RELEASES * Long.BYTES;
            int sent = 0;
            for (; request.size() - sent > room; sent += room) {
                buffer.putInt(0, -room).putInt(4, 0).put(REQUEST_HEADER, bytes, sent, room);
                enter();
            }
            int rest = request.size() - sent;
            buffer.position(0)
                    .putInt(rest)
                    .putInt(releases.length)
                    .putLong(context)
                    .putLong(resultKey)
                    .putLong(errorKey);
            for (long key : releases) {
                buffer.putLong(key);
            }
            buffer.put(bytes, sent, rest);
            return enter();
        }

        private byte @Nullable [] enter() {
            byte[] large = entry.callAs(byte[].class);
            if (large != null && large.length == 0) {
                throw Replies.cutShort();
            }
            return large;
        }
    }
}
