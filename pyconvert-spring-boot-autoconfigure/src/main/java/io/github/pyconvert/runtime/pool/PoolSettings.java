package io.github.pyconvert.runtime.pool;

import java.time.Duration;

/** The {@code pyconvert.pool} properties. */
public record PoolSettings(int size, int queueCapacity, int maxStuck, Duration shutdownTimeout) {}
