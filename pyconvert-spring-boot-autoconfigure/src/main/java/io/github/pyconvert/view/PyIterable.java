package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import org.jspecify.annotations.Nullable;

/** Any Python iterable. Each {@link #iterator()} is a new {@code iter()} of it, and is lazy. */
public interface PyIterable<T extends @Nullable Object> extends Iterable<T>, PyWrapper {}
