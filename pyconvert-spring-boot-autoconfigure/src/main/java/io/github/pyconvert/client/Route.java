package io.github.pyconvert.client;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.pool.Affinity;
import org.jspecify.annotations.Nullable;

/**
 * Where a call goes.
 *
 * @param anywhere whether any idle process will do
 */
record Route(BoundPython python, boolean anywhere) {

    @Nullable
    Affinity affinity() {
        return anywhere ? null : python.where();
    }

    /** Called on the lane that the call got. */
    BoundPython arrive() {
        return anywhere ? python.here() : python;
    }
}
