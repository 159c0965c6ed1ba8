package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.pickle.PickleReader;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import jep.JepException;
import jep.SharedInterpreter;
import jep.python.PyCallable;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into Python. Requests and replies pass through shared memory, so a crossing is one JNI call with no
 * arguments, and Jep's own conversions, which are lossy and release the GIL many times, play no part.
 */
final class Channel implements AutoCloseable {

    static final int RETURNED = 0;
    private static final int UNREADABLE = 2;

    private static final int REQUEST_HEADER = 24;
    private static final int REPLY_HEADER = 12;
    private static final int MOST_RELEASES = 4096;

    private final SharedInterpreter interpreter;

    /** One lane for each level of nesting: a callback, or a finalizer that calls Java, can interrupt any crossing. */
    private final List<Lane> lanes = new ArrayList<>();

    private final boolean releasing;
    private final long pythonThread;
    private int depth;

    /** @param releasing whether its requests carry releases, which run the objects' finalizers and so may block */
    Channel(NativePython python, boolean releasing) {
        this.releasing = releasing;
        interpreter = python.open();
        pythonThread = (Long) requireNonNull(
                send(new Request("_pyconvert.gate:enter_worker"), 0, 0, false).value());
    }

    long pythonThread() {
        return pythonThread;
    }

    /** Runs a little bytecode, so that a cancellation which came too late is raised here and not in the next call. */
    void absorbCancellation() {
        try {
            interpreter.exec("for _ in range(100): pass");
        } catch (JepException expected) {
            // That was it.
        }
    }

    /** For the two jobs that only Jep can do: taking in its {@code PyObject}, and opening its wrappers. */
    SharedInterpreter interpreter() {
        return interpreter;
    }

    /**
     * @param resultKey where Python keeps the result, or 0 to have it sent as plain data
     * @param errorKey where Python keeps an exception, or 0
     */
    Reply send(Request request, long resultKey, long errorKey) {
        return send(request, resultKey, errorKey, releasing);
    }

    private Reply send(Request request, long resultKey, long errorKey, boolean withReleases) {
        if (depth == lanes.size()) {
            ByteBuffer buffer =
                    ByteBuffer.allocateDirect(depth == 0 ? 3 << 17 : 1 << 16).order(ByteOrder.LITTLE_ENDIAN);
            lanes.add(new Lane(buffer, new byte[buffer.capacity()], (PyCallable)
                    interpreter.invoke("open_channel", buffer, depth == 0)));
        }
        Lane lane = lanes.get(depth++);
        long[] releases = Keys.drain(withReleases ? MOST_RELEASES : 0);
        try {
            Reply reply = receive(lane, lane.transmit(request, releases, resultKey, errorKey));
            if (reply.status == UNREADABLE) {
                Arrays.stream(releases).forEach(Keys::release);
                request.abandon();
            }
            return reply;
        } catch (JepException | CancellationException e) {
            // The lane may hold half a request.
            Arrays.stream(releases).forEach(Keys::release);
            lanes.subList(depth - 1, lanes.size()).clear();
            throw e;
        } finally {
            depth--;
            request.closeTemporaries();
            Reference.reachabilityFence(request);
        }
    }

    /** Sends the keys that were released, if there are any. */
    void flush() {
        while (releasing && Keys.anyReleased()) {
            send(new Request("builtins:int"), 0, 0);
        }
    }

    private static Reply receive(Lane lane, byte @Nullable [] large) {
        ByteBuffer buffer = lane.buffer;
        byte[] bytes = large;
        if (bytes == null) {
            bytes = lane.scratch;
            buffer.get(REPLY_HEADER, bytes, 0, buffer.getInt(0));
        }
        @Nullable Object[] parts = (Object[]) requireNonNull(PickleReader.read(bytes));
        if (parts[1] instanceof List<?> freed) {
            freed.forEach(key -> JavaObjects.remove((Long) key));
        }
        return new Reply(((Long) requireNonNull(parts[0])).intValue(), parts[2], buffer.getLong(4));
    }

    @Override
    public void close() {
        try {
            flush();
            send(new Request("_pyconvert.gate:leave_worker"), 0, 0);
        } finally {
            lanes.forEach(lane -> lane.entry.close());
            interpreter.close();
        }
    }

    record Reply(int status, @Nullable Object value, long epoch) {}

    @SuppressWarnings("ArrayRecordComponent") // Lanes are never compared.
    private record Lane(ByteBuffer buffer, byte[] scratch, PyCallable entry) {

        byte @Nullable [] transmit(Request request, long[] releases, long resultKey, long errorKey) {
            byte[] bytes = request.end();
            int room = buffer.capacity() - REQUEST_HEADER - MOST_RELEASES * Long.BYTES;
            int sent = 0;
            for (; request.size() - sent > room; sent += room) {
                buffer.putInt(0, -room).putInt(4, 0).put(REQUEST_HEADER, bytes, sent, room);
                enter();
            }
            int rest = request.size() - sent;
            buffer.position(0)
                    .putInt(rest)
                    .putInt(releases.length)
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
                throw new CancellationException("The Python call was cancelled, or Python ran out of memory");
            }
            return large;
        }
    }
}
