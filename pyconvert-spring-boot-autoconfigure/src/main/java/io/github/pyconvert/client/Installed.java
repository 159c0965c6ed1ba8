package io.github.pyconvert.client;

/**
 * The function that {@link Binding#install} has made in Python.
 *
 * @param requireOpen throws once the function's owner has been closed. It keeps the owner reachable, and so the function
 */
record Installed(long key, Runnable requireOpen) {}
