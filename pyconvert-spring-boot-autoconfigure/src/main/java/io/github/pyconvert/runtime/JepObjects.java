package io.github.pyconvert.runtime;

import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.embedded.JepChannel;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.runtime.wire.Keys;

/** Jep's own handles and wrappers, for applications that use Jep directly too. */
public final class JepObjects {

    private JepObjects() {}

    public static Class<?> handleType() {
        return JepChannel.JEP_HANDLE;
    }

    /** A handle of ours on the object behind one of Jep's. */
    public static Handle adopt(Object jepHandle, BoundPython python) {
        return python.run("convert", () -> {
            Keys keys = python.interpreter().keys();
            long key = keys.next();
            try {
                channel().adopt(key, jepHandle);
                return python.holdPlain(Handle.AT, key);
            } finally {
                keys.release(key);
            }
        });
    }

    /** The Java object inside one of Jep's wrappers. Runs on a lane. */
    public static Object unwrap(Py wrapper) {
        Handle.Address address = Handle.of(wrapper).address();
        return channel().unwrap(address.key(), address.column(), address.index());
    }

    private static JepChannel channel() {
        if (Lane.required().channel() instanceof JepChannel embedded) {
            return embedded;
        }
        throw new IllegalArgumentException("Jep's own handles cannot go to a worker process");
    }
}
