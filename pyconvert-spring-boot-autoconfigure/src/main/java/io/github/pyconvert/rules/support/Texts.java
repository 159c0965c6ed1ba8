package io.github.pyconvert.rules.support;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyReader;

/** Reads strings and bytes, those of subclasses too. */
public final class Texts {

    private static final String PY = "_pyconvert.rules.support:";

    private static final PyReader TEXT = PyReader.of(PY + "texts");
    private static final PyReader BYTES = PyReader.of(PY + "raw_bytes");

    private Texts() {}

    public static String string(Py value, PyContext context) {
        return context.scalar(value) instanceof String text
                ? text
                : context.read(value, TEXT).getString(0);
    }

    /** A new array, which the caller may keep. */
    public static byte[] bytes(Py value, PyContext context) {
        byte[] shared = (byte[]) Scalars.read(value, context, BYTES);
        context.reserve(shared.length);
        return shared.clone();
    }
}
