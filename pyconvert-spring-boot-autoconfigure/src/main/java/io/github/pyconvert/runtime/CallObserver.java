package io.github.pyconvert.runtime;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sees each call that an application thread makes. */
@FunctionalInterface
public interface CallObserver {

    CallObserver NONE = operation -> failure -> {};

    /** Called as the call starts. The result is called on the same thread as it ends, with its failure if any. */
    Consumer<@Nullable Throwable> start(String operation);
}
