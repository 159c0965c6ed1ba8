package io.github.pyconvert.view.memory;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.HandleOperations;
import java.nio.ByteBuffer;

/** A pointer from ctypes, which goes back to Python as the object that it came from. */
final class KeptPointer extends Pointer implements PyWrapper {

    private final Py owner;

    KeptPointer(Py owner, long address) {
        super(address);
        this.owner = owner;
        requireNonNull(Handle.of(owner).lease()).outliveContext();
    }

    @Override
    public Pointer share(long offset, long size) {
        return offset == 0 ? this : new Shared(this, peer + offset);
    }

    @Override
    public ByteBuffer getByteBuffer(long offset, long length) {
        return keepFor(super.getByteBuffer(offset, length), this);
    }

    private static ByteBuffer keepFor(ByteBuffer buffer, Pointer origin) {
        // The cleaner holds its action, and so the origin, until the buffer is collected.
        Export.CLEANER.register(buffer, () -> requireNonNull(origin));
        return buffer;
    }

    @Override
    public Py py() {
        return Handle.of(owner).python().call(HandleOperations.SAME, owner);
    }

    /** A pointer into the same memory, which keeps it alive too. */
    private static final class Shared extends Pointer {

        private final Pointer origin;

        Shared(Pointer origin, long address) {
            super(address);
            this.origin = origin;
        }

        @Override
        public Pointer share(long offset, long size) {
            return new Shared(origin, peer + offset);
        }

        @Override
        public ByteBuffer getByteBuffer(long offset, long length) {
            return keepFor(super.getByteBuffer(offset, length), origin);
        }
    }
}
