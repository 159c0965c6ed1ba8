package io.github.pyconvert.client;

import io.github.pyconvert.runtime.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The function that {@link Binding#install} has made in Python.
 *
 * @param owner the object to pass to it, if it serves any
 * @param requireOpen throws once the function's owner has been closed. It keeps the owner reachable, and so the function
 */
record Installed(long key, @Nullable Handle owner, Runnable requireOpen) {}
