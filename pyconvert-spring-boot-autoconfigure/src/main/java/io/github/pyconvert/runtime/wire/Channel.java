package io.github.pyconvert.runtime.wire;

import org.jspecify.annotations.Nullable;

/** One thread's way into Python. */
public interface Channel extends AutoCloseable {

    /**
     * Sends a request and waits for its reply.
     *
     * @param context names the {@code contextvars} context to run in, which is a new one unless Python has kept it; 0 to
     *     stay in the one that is running
     * @param resultKey where Python keeps the result, or 0 to have it sent as plain data
     * @param errorKey where Python keeps an exception, or 0
     */
    Reply send(Message request, long context, long resultKey, long errorKey);

    /** Keeps a {@link Stopper#stop} that came too late from hitting the next request. */
    void absorbStop();

    @Override
    void close();

    /** The epoch changes when an import or an ABC registration may have changed what a class is a subclass of */
    record Reply(boolean returned, @Nullable Object value, long epoch) {}
}
