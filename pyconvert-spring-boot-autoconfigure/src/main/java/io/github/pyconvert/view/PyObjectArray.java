package io.github.pyconvert.view;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyWrapper;
import org.jspecify.annotations.Nullable;

/** An n-dimensional array of Python objects: a numpy array of dtype {@code object}, or a sequence. */
public interface PyObjectArray extends PyWrapper {

    long[] shape();

    Py get(long... index);

    void set(@Nullable Object value, long... index);
}
