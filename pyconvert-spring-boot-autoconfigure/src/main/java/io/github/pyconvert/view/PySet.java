package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Python set. It is unmodifiable if the set is. An iterator goes over the elements that were there at its start. */
public interface PySet<T extends @Nullable Object> extends Set<T>, PyWrapper {}
