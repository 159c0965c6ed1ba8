package io.github.pyconvert.client;

import org.jspecify.annotations.Nullable;

/** Makes a method's call in the way that its kind of result asks for: a value, a future, a publisher and so on. */
@FunctionalInterface
interface ResultAdapter {

    /** Takes the Java method's arguments, and gives what it returns. */
    @Nullable
    Object call(@Nullable Object[] given);
}
