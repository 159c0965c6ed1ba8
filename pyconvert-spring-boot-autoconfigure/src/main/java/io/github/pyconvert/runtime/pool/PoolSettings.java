package io.github.pyconvert.runtime.pool;

import java.time.Duration;
import org.springframework.core.task.TaskDecorator;

/**
 * The {@code pyconvert.pool} properties, and what the application's code finds on the pool's threads.
 *
 * @param logContext carries a caller's MDC to log lines. It is asked for every call
 * @param callContext carries a caller's state to the callbacks of a call that it does not wait for
 */
public record PoolSettings(
        int size,
        int queueCapacity,
        int maxStuck,
        Duration shutdownTimeout,
        Duration handOffWait,
        ClassLoader classLoader,
        TaskDecorator logContext,
        TaskDecorator callContext) {}
