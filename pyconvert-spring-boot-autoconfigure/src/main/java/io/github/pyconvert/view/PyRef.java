package io.github.pyconvert.view;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyWrapper;

/** A bare reference to any Python object, {@code None} included. No other rule applies to this target. */
public record PyRef(Py py) implements PyWrapper, AutoCloseable {

    @Override
    public void close() {
        py.close();
    }
}
