package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Python sequence. It is unmodifiable if the sequence is. Iterators fetch a chunk at a time. */
public interface PyList<T extends @Nullable Object> extends List<T>, PyWrapper {}
