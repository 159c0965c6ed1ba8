package io.github.pyconvert.runtime.wire;

import org.jspecify.annotations.Nullable;

/** One thread's way into Python. */
public interface Channel extends AutoCloseable {

    /**
     * @param resultKey where Python keeps the result, or 0 to have it sent as plain data
     * @param errorKey where Python keeps an exception, or 0
     */
    Reply send(Message request, long resultKey, long errorKey);

    /** Stops the bytecode that another thread's channel is running. */
    void stop(Channel busy);

    /** Keeps a {@link #stop} that came too late from hitting the next request. */
    void absorbStop();

    @Override
    void close();

    /** @param epoch changes when an import or an ABC registration may have changed what a class is a subclass of */
    record Reply(boolean returned, @Nullable Object value, long epoch) {}
}
