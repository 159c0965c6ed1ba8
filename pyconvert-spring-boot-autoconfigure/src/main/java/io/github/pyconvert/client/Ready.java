package io.github.pyconvert.client;

import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.runtime.Handle;
import org.jspecify.annotations.Nullable;

/** A Java publisher that the Python function got from elsewhere and returned. The subscriber gets its items. */
record Ready(Object publisher) {

    /** {@code null} unless the value is a wrapped instance of the type. Runs on a lane. */
    static @Nullable Ready in(Handle value, Class<?> type) {
        Object instance = value.type().isA(OwnClasses.WRAPPER) ? value.to(Object.class) : null;
        if (instance == null || !type.isInstance(instance)) {
            return null;
        }
        value.close();
        return new Ready(instance);
    }
}
