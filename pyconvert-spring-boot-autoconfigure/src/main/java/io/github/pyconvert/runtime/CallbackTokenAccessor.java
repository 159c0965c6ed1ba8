package io.github.pyconvert.runtime;

import io.github.pyconvert.runtime.pool.CallbackToken;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

/** Has Micrometer's context propagation, and so Reactor's, carry a callback's token. It is found as a service. */
public final class CallbackTokenAccessor implements ThreadLocalAccessor<CallbackToken> {

    @Override
    public Object key() {
        return "pyconvert.callback";
    }

    @Override
    public @Nullable CallbackToken getValue() {
        return CallbackToken.current();
    }

    @Override
    public void setValue(CallbackToken token) {
        CallbackToken.carry(token);
    }

    @Override
    public void setValue() {
        CallbackToken.carry(null);
    }
}
