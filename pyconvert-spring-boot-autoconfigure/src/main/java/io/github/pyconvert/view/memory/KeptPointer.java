package io.github.pyconvert.view.memory;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.HandleOperations;
import java.nio.ByteBuffer;

/** A pointer that keeps the Python object which owns its memory alive, as do the pointers and buffers made from it. */
class KeptPointer extends Pointer {

    final Py owner;

    private KeptPointer(Py owner, long address) {
        super(address);
        this.owner = owner;
    }

    @Override
    public Pointer share(long offset, long size) {
        return offset == 0 ? this : new KeptPointer(owner, peer + offset);
    }

    @Override
    public ByteBuffer getByteBuffer(long offset, long length) {
        ByteBuffer buffer = super.getByteBuffer(offset, length);
        // The cleaner holds its action, and so the owner, until the buffer is collected.
        Export.CLEANER.register(buffer, () -> requireNonNull(owner));
        return buffer;
    }

    /** The pointer from ctypes itself, which goes back to Python as the object that it came from. */
    static final class Original extends KeptPointer implements PyWrapper {

        Original(Py owner, long address) {
            super(owner, address);
            requireNonNull(Handle.of(owner).lease()).outliveContext();
        }

        @Override
        public Py py() {
            return Handle.of(owner).python().call(HandleOperations.SAME, owner);
        }
    }
}
