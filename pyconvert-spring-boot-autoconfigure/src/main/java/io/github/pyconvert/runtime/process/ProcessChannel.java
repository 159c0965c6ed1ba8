package io.github.pyconvert.runtime.process;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Gate;
import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.PickleReader;
import io.github.pyconvert.runtime.wire.Replies;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The connection to one thread of a worker process. While it waits for a reply, it serves that thread's calls of the gate. */
public final class ProcessChannel implements Channel {

    private static final byte[] NOTHING = {};

    /** Whether we asked for its thread, rather than Python code starting it. */
    final boolean isSpare;

    private final long pythonThread;
    private final WorkerProcess process;
    private final FramedSocket socket;

    /** How many cancellations it has absorbed. Python counts them too. */
    private final AtomicLong absorbed = new AtomicLong();

    /** The start of a line of each stream, kept here in case the process dies before it gets to the end. */
    private final Map<String, StringBuilder> unfinished = new HashMap<>();

    private volatile long stopping;

    ProcessChannel(WorkerProcess process, FramedSocket socket) throws IOException {
        this.process = process;
        this.socket = socket;
        try {
            FramedSocket.Frame hello = socket.read();
            this.pythonThread = hello.number();
            this.isSpare = hello.content().length > 0;
        } catch (IOException e) {
            process.sockets.close(socket);
            throw e;
        }
    }

    /** Interrupts a call, and kills its process if it is still running {@code kill-after} after it is overdue. */
    String stop(long ticket, long overdueAt) {
        if (stopping != ticket) {
            stopping = ticket;
            process.stuckAt = "";
            process.tell(FramedSocket.STOP, pythonThread, absorbed.get());
        } else if (System.nanoTime() - overdueAt > process.launch.killAfter().toNanos()) {
            process.kill("did not stop a cancelled call within pyconvert.pool.kill-after");
        }
        return process.stuckAt;
    }

    void wake() {
        process.tell(FramedSocket.WAKE, pythonThread, 0);
    }

    @Override
    public Reply send(Message request, long context, long resultKey, long errorKey) {
        long[] releases = process.keys().enter(Replies.MOST_RELEASES);
        try {
            return send(request, releases, context, resultKey, errorKey);
        } finally {
            process.keys().leave();
        }
    }

    private Reply send(Message request, long[] releases, long context, long resultKey, long errorKey) {
        byte[] bytes = request.end();
        ByteBuffer header =
                ByteBuffer.allocate(32 + Long.BYTES * releases.length).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(request.size())
                .putInt(releases.length)
                .putLong(context)
                .putLong(resultKey)
                .putLong(errorKey);
        header.asLongBuffer().put(releases);
        try {
            socket.write(FramedSocket.REQUEST, 0, header.clear(), bytes, request.size());
            FramedSocket.Frame reply = awaitReply();
            if (reply.content().length == 0) {
                Arrays.stream(releases).forEach(process.keys()::release);
                throw Replies.cutShort();
            }
            return Replies.read(ByteBuffer.wrap(reply.content()), reply.number(), request, releases, process);
        } catch (IOException | IllegalArgumentException e) {
            finishLines();
            throw process.broken(e);
        } catch (OutOfMemoryError e) {
            process.kill("sent more than the Java heap can hold");
            throw process.failure();
        }
    }

    @Override
    public void absorbStop() {
        try {
            socket.write(FramedSocket.ABSORB, 0, ByteBuffer.allocate(0), NOTHING, 0);
            awaitReply();
        } catch (IOException | IllegalArgumentException e) {
            var unused = process.broken(e);
        }
        absorbed.incrementAndGet();
        stopping = 0;
    }

    /** For a thread that Python started: waits for its next call of the gate, and returns what serves it. */
    public @Nullable Runnable nextCall() {
        try {
            FramedSocket.Frame frame = socket.read();
            return () -> {
                try {
                    serve(frame);
                } catch (IOException | IllegalArgumentException e) {
                    close();
                }
            };
        } catch (IOException threadHasEnded) {
            return null;
        }
    }

    @Override
    public void close() {
        finishLines();
        process.sockets.close(socket);
    }

    private void finishLines() {
        Map.copyOf(unfinished)
                .forEach((stream, text) -> log(stream, stream.equals("stdout") ? 20 : 30, text.toString(), 0));
    }

    private void log(String logger, int level, String text, long origin) {
        unfinished.remove(logger);
        if (logger.equals("stderr")) {
            process.stderr.add(text);
        }
        process.gate().log(logger, level, text, origin);
    }

    private FramedSocket.Frame awaitReply() throws IOException {
        FramedSocket.Frame frame = socket.read();
        for (; frame.kind() != FramedSocket.REPLY; frame = socket.read()) {
            serve(frame);
        }
        return frame;
    }

    private void serve(FramedSocket.Frame frame) throws IOException {
        Object answer;
        try {
            answer = callGate((Object[]) requireNonNull(PickleReader.read(ByteBuffer.wrap(frame.content()))));
        } catch (ClassCastException | IndexOutOfBoundsException | NullPointerException e) {
            throw new IllegalArgumentException("Malformed data from Python", e);
        }
        if (frame.kind() == FramedSocket.CALL) {
            socket.write(FramedSocket.ANSWER, 0, answer);
        }
    }

    private @Nullable Object callGate(Object[] call) {
        Gate gate = process.gate();
        switch ((String) call[0]) {
            case "log" -> log((String) call[1], ((Long) call[2]).intValue(), (String) call[3], (Long) call[4]);
            case "begun" ->
                unfinished
                        .computeIfAbsent((String) call[1], stream -> new StringBuilder())
                        .append((String) call[2]);
            case "askedToEnd" -> process.askedToEnd = true;
            case "perform" ->
                gate.perform(
                        (Long) call[1], (String) call[2], ((Long) call[3]).intValue(), (Long) call[4], (Long) call[5]);
            case "origin" -> {
                return gate.origin();
            }
            case "loopsBlocked" -> gate.loopsBlocked((String) call[1]);
            case "stuckAt" -> process.stuckAt = (String) call[1];
            default -> throw new IllegalArgumentException("Malformed data from Python");
        }
        return null;
    }
}
