package io.github.pyconvert.runtime;

/**
 * One worker process at one moment.
 *
 * @param pid 0 while there is none
 * @param calls how many it has served
 * @param replacements how many processes were in its place before it
 */
public record ProcessStatus(int number, long pid, State state, long calls, long replacements) {

    public enum State {
        STARTING,
        SERVING,
        RETIRING,
        DOWN
    }
}
