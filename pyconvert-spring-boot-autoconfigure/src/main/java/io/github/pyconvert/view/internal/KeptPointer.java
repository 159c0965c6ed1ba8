package io.github.pyconvert.view.internal;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.runtime.Handle;

/** A pointer from ctypes, which goes back to Python as the object that it came from. */
final class KeptPointer extends Pointer implements PyWrapper {

    private final Py owner;

    KeptPointer(Py owner, long address) {
        super(address);
        this.owner = owner;
        requireNonNull(Handle.of(owner).lease()).outliveContext();
    }

    @Override
    public Py py() {
        return Handle.of(owner).session().call("_pyconvert.operations:same", owner);
    }
}
