package io.github.pyconvert.rules.support;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyReader;

/** Reads strings, bytes and other scalars, those of subclasses too. */
public final class Scalars {

    private static final String PY = "_pyconvert.rules.support:";

    private static final PyReader TEXT = PyReader.of(PY + "texts");
    private static final PyReader BYTES = PyReader.of(PY + "raw_bytes");

    private Scalars() {}

    /** The scalar itself, or else the first part that the reader finds. */
    public static Object read(Py value, PyContext context, PyReader reader) {
        Object scalar = context.scalar(value);
        return requireNonNull(
                scalar != null ? scalar : context.read(value, reader).scalar(0));
    }

    public static String string(Py value, PyContext context) {
        return context.scalar(value) instanceof String text
                ? text
                : context.read(value, TEXT).getString(0);
    }

    /** A new array, which the caller may keep. */
    public static byte[] bytes(Py value, PyContext context) {
        byte[] shared = (byte[]) read(value, context, BYTES);
        context.reserve(shared.length);
        return shared.clone();
    }
}
