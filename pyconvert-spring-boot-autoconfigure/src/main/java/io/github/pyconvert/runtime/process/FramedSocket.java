package io.github.pyconvert.runtime.process;

import io.github.pyconvert.runtime.wire.PickleWriter;
import io.github.pyconvert.runtime.wire.Spinning;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Frames over a Unix socket. It never blocks in the socket itself, which an interrupt would close. */
final class FramedSocket implements Closeable {

    static final int REQUEST = 0, ANSWER = 1, ABSORB = 2, REPLY = 3, CALL = 4, TELL = 5, HELLO = 6;

    /** These go over the control socket. */
    static final int STOP = 7, WAKE = 8, SPARE = 9;

    private static final int HEADER = 16;
    private static final int BUFFER = 1 << 18;

    /** A frame's size is believed only as far as its bytes keep coming. */
    private static final int FIRST_ALLOCATION = 1 << 24;

    /** Python takes about this long to write a byte of a large reply, and another like it usually follows. */
    private static final long NANOS_PER_BYTE = 32;

    private static final long MOST_PATIENCE_NANOS = 4_000_000;

    private final SocketChannel channel;
    private final Selector selector = Selector.open();
    private final SelectionKey key;
    private final ByteBuffer in;
    private final ByteBuffer out;
    /** How many replies in a row have been slow. After one, as a function gives, the quick ones of its conversion follow. */
    private int slow;

    private long patience;
    private volatile boolean hungUp;

    FramedSocket(SocketChannel channel, boolean busy) throws IOException {
        this.channel = channel;
        this.key = channel.configureBlocking(false).register(selector, 0);
        this.in = allocate(busy).flip();
        this.out = allocate(busy);
    }

    /** The content is {@code start} and then the first bytes of {@code rest}. */
    void write(int kind, long number, ByteBuffer start, byte[] rest, int length) throws IOException {
        out.clear().putInt(kind).putInt(start.remaining() + length).putLong(number);
        for (ByteBuffer part : List.of(start, ByteBuffer.wrap(rest, 0, length))) {
            while (part.remaining() > out.remaining()) {
                int room = out.remaining();
                out.put(part.slice(part.position(), room));
                part.position(part.position() + room);
                flush();
            }
            out.put(part);
        }
        flush();
    }

    void write(int kind, long number, @Nullable Object scalar) throws IOException {
        PickleWriter content = new PickleWriter();
        content.scalar(scalar);
        write(kind, number, ByteBuffer.allocate(0), content.finish(), content.size());
    }

    Frame read() throws IOException {
        while (in.remaining() < HEADER) {
            fill();
        }
        int kind = in.getInt();
        int size = in.getInt();
        long number = in.getLong();
        if (kind < REPLY || kind > HELLO || size < 0) {
            throw new StreamCorruptedException();
        }
        patience = Math.max(patience / 2, Math.min(size * NANOS_PER_BYTE, MOST_PATIENCE_NANOS));
        byte[] content = new byte[Math.min(size, FIRST_ALLOCATION)];
        for (int done = 0; done < size; ) {
            if (!in.hasRemaining()) {
                fill();
            }
            content = done < content.length ? content : Arrays.copyOf(content, (int) Math.min(size, 4L * done));
            int count = Math.min(in.remaining(), content.length - done);
            in.get(content, done, count);
            done += count;
        }
        return new Frame(kind, number, content);
    }

    /** May be called on any thread. Reading gives what has arrived, and then fails. */
    void hangUp() {
        hungUp = true;
        try {
            channel.shutdownOutput();
        } catch (IOException ignored) {
            // It has been closed.
        }
        selector.wakeup();
    }

    @Override
    public void close() {
        try (selector) {
            channel.close();
        } catch (IOException ignored) {
            // There is nothing left to do with it.
        }
    }

    private static ByteBuffer allocate(boolean busy) {
        return (busy ? ByteBuffer.allocateDirect(BUFFER) : ByteBuffer.allocate(1 << 13)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void flush() throws IOException {
        for (out.flip(); out.hasRemaining(); ) {
            if (channel.write(out) == 0) {
                await(SelectionKey.OP_WRITE);
            }
        }
        out.clear();
    }

    /** Stays awake for a moment while replies come quickly for their size. */
    private void fill() throws IOException {
        in.compact();
        long start = System.nanoTime();
        long moment = Spinning.LONGEST_NANOS + patience;
        int count;
        for (boolean last = hungUp; (count = channel.read(in)) == 0 && !last; last = hungUp) {
            if (slow > 1 || !Spinning.once(start + moment)) {
                await(SelectionKey.OP_READ);
            }
        }
        slow = System.nanoTime() - start < 2 * moment ? 0 : Math.min(slow + 1, 2);
        in.flip();
        if (count <= 0) {
            throw new EOFException();
        }
    }

    private void await(int operation) throws IOException {
        // A cancellation reaches Python another way, and the reply must still be read.
        Thread.interrupted();
        try {
            key.interestOps(operation);
            if (!hungUp) {
                selector.select(ready -> {});
            }
        } catch (ClosedSelectorException | CancelledKeyException e) {
            throw new EOFException();
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
    record Frame(int kind, long number, byte[] content) {}
}
