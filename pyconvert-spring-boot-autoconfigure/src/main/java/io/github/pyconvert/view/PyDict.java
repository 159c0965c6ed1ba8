package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Python mapping. It is unmodifiable if the mapping is. An iterator goes over the entries that were there at its start. */
public interface PyDict<K extends @Nullable Object, V extends @Nullable Object> extends Map<K, V>, PyWrapper {}
