package io.github.pyconvert.rules.support;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyReader;

/** Reads a value that is a scalar, or that stands for one. */
public final class Scalars {

    private Scalars() {}

    /** The scalar itself, or else the first part that the reader finds. */
    public static Object read(Py value, PyContext context, PyReader reader) {
        Object scalar = context.scalar(value);
        return requireNonNull(
                scalar != null ? scalar : context.read(value, reader).scalar(0));
    }
}
