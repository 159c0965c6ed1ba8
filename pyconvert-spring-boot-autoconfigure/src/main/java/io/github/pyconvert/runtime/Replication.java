package io.github.pyconvert.runtime;

import io.github.pyconvert.runtime.pool.Affinity;
import org.jspecify.annotations.Nullable;

/**
 * Keeps something in every process, and puts it into each successor.
 *
 * @param thread the one that is kept for it, if Python is embedded
 * @param end has it made nowhere any more. It does not block
 */
public record Replication(@Nullable Affinity thread, Runnable end) {}
