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
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The connection to one thread of a worker process. While it waits for a reply, it serves that thread's calls of the gate. */
public final class ProcessChannel implements Channel {

    private static final byte[] NOTHING = {};

    final long pythonThread;

    private final WorkerProcess process;
    private final FramedSocket socket;

    /** How many cancellations it has absorbed. Python counts them too. */
    private final AtomicLong absorbed = new AtomicLong();

    private volatile long stopping;

    ProcessChannel(WorkerProcess process, FramedSocket socket) throws IOException {
        this.process = process;
        this.socket = socket;
        this.pythonThread = socket.read().number();
    }

    /** Interrupts a call, and kills its process if it has not ended in time. */
    public static String stop(Channel busy, long ticket) {
        ProcessChannel channel = (ProcessChannel) busy;
        if (channel.stopping != ticket) {
            channel.stopping = ticket;
            long before = channel.absorbed.get();
            channel.process.stop(channel.pythonThread, before, () -> channel.absorbed.get() == before);
        }
        return channel.process.stuckAt;
    }

    @Override
    public Reply send(Message request, long context, long resultKey, long errorKey) {
        long[] releases = process.keys().drain(Replies.MOST_RELEASES);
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
            return Replies.read(reply.content(), reply.number(), request, releases, process);
        } catch (IOException | IllegalArgumentException e) {
            throw process.broken(e);
        } catch (OutOfMemoryError e) {
            throw process.kill("sent more than the Java heap can hold");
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
        socket.close();
        process.forget(socket);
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
            answer = callGate((Object[]) requireNonNull(PickleReader.read(frame.content())));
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
            case "log" -> {
                if (call[1].equals("stderr")) {
                    process.stderr.add((String) call[3]);
                }
                gate.log((String) call[1], ((Long) call[2]).intValue(), (String) call[3], (Long) call[4]);
            }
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
