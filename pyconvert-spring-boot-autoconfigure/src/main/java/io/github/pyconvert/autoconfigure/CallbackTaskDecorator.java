package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.runtime.pool.CallbackToken;
import org.springframework.core.task.TaskDecorator;

/**
 * Lets a callback from Python hand work to an executor and wait for it, although that work calls Python too. Such a call
 * then runs inside the one that made the callback, as a call on the callback's own thread does.
 *
 * <p>Declare it as a bean, and Spring Boot applies it to the executor behind {@code @Async}. Micrometer's context
 * propagation does the same job, so an executor that has that needs nothing more.
 */
public final class CallbackTaskDecorator implements TaskDecorator {

    @Override
    public Runnable decorate(Runnable work) {
        CallbackToken token = CallbackToken.current();
        return () -> {
            CallbackToken before = CallbackToken.carry(token);
            try {
                work.run();
            } finally {
                CallbackToken.carry(before);
            }
        };
    }
}
