package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import jep.JepException;
import jep.python.PyObject;

/** Jep's own handles and wrappers, for applications that use Jep directly too. */
public final class JepObjects {

    private JepObjects() {}

    public static Class<?> handleType() {
        return PyObject.class;
    }

    /** A handle of ours on the object behind one of Jep's. */
    public static Handle adopt(Object jepHandle, BoundPython python) {
        return python.run("convert", () -> {
            PyObject object = (PyObject) jepHandle;
            try {
                // Jep reports an unusable handle cleanly here, but not among a call's arguments.
                object.getAttr("__class__", PyObject.class).close();
            } catch (JepException e) {
                throw new IllegalArgumentException("This PyObject is closed, or is not from a SharedInterpreter", e);
            }
            long key = Keys.next();
            try {
                channel().interpreter().invoke("adopt", key, object);
                return python.holdPlain("_pyconvert.handles:at", key);
            } finally {
                Keys.release(key);
            }
        });
    }

    /** The Java object inside one of Jep's wrappers. Runs on a worker. */
    public static Object unwrap(Py wrapper) {
        Handle.Address address = Handle.of(wrapper).address();
        return channel().interpreter().invoke("at", address.key(), address.column(), address.index());
    }

    private static Channel channel() {
        return requireNonNull(Worker.current()).channel();
    }
}
