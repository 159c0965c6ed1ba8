package io.github.pyconvert.view.memory;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ReadOnlyBufferException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.StampedLock;
import org.springframework.util.Assert;

/**
 * Keeps Python's memory in place for a view and for the buffers that it has handed out. A buffer cannot be taken back,
 * so each counts as a user until it is collected.
 */
final class Export implements AutoCloseable {

    static final Cleaner CLEANER = Cleaner.create();

    final Layout layout;
    final Py keeper;
    private final Lease lease;
    private final AtomicInteger users = new AtomicInteger(1);

    /** Accesses share it and closing excludes them, so that no access is under way when the memory goes. */
    private final StampedLock lock = new StampedLock();

    private boolean closed;

    Export(Py keeper, Layout layout) {
        this.layout = layout;
        this.keeper = keeper;
        this.lease = requireNonNull(Handle.of(keeper).lease());
        if (Handle.of(keeper).python().interpreter().isEmbedded()) {
            lease.outliveContext();
        }
    }

    /** Starts an access, which {@link #leave} must end. */
    long enter(boolean writing) {
        if (writing && layout.isReadOnly()) {
            throw new ReadOnlyBufferException();
        }
        long stamp = lock.readLock();
        if (closed) {
            lock.unlockRead(stamp);
            throw new IllegalStateException("This view of Python's memory has been closed");
        }
        return stamp;
    }

    void leave(long stamp) {
        try {
            lock.unlockRead(stamp);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    ByteBuffer share() {
        Assert.state(layout.isContiguous(), "The memory is not contiguous");
        Assert.state(layout.byteSize() <= Integer.MAX_VALUE, "The memory is larger than a ByteBuffer can be");
        long stamp = enter(false);
        try {
            // Every slice, duplicate and typed view of a direct buffer refers back to this one.
            ByteBuffer root =
                    Region.of(keeper, layout, ByteOrder.nativeOrder(), null).whole();
            if (!root.isDirect()) {
                return root;
            }
            users.incrementAndGet();
            CLEANER.register(root, this::dropUser);
            return layout.isReadOnly() ? root.asReadOnlyBuffer() : root;
        } finally {
            leave(stamp);
        }
    }

    @Override
    public void close() {
        long stamp = lock.writeLock();
        boolean first = !closed;
        closed = true;
        lock.unlockWrite(stamp);
        if (first) {
            dropUser();
        }
    }

    private void dropUser() {
        if (users.decrementAndGet() == 0) {
            lease.close();
        }
    }
}
