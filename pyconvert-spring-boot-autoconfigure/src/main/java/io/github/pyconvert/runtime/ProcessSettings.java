package io.github.pyconvert.runtime;

import java.time.Duration;

/**
 * How worker processes are kept.
 *
 * @param count 0 to embed Python instead
 * @param onMachine how many share the cores: these, and those of the other groups
 * @param hashSeed the same for all of those
 * @param retireAfterCalls 0 for no limit
 * @param retireAboveBytes 0 for no limit
 * @param drainTimeout how long a retired process waits for what is open in it to be used; 0 for no limit
 */
public record ProcessSettings(
        int count,
        int onMachine,
        long hashSeed,
        Duration killAfter,
        long retireAfterCalls,
        long retireAboveBytes,
        Duration drainTimeout) {}
