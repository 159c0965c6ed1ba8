package io.github.pyconvert.runtime.wire;

import io.github.pyconvert.environment.PythonEnvironment;

/** The way to one Python process, with what everything which talks to it must share. */
public interface Transport {

    PythonEnvironment environment();

    Keys keys();

    Gate gate();

    /** Opens a channel for the current thread. */
    Channel open();

    default boolean isAlive() {
        return true;
    }

    /** Told on the thread that has run a call, as that ends. */
    default void served() {}
}
