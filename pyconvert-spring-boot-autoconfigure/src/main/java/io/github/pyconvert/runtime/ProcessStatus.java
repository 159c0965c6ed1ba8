package io.github.pyconvert.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One seat of a worker process at one moment.
 *
 * @param pid 0 while there is no process
 * @param calls how many calls the process has served
 * @param replacements how many processes were in the seat before it
 * @param cause why the last process left the seat, or could not take it
 * @param successor the pid of the process that is starting to replace this one, or 0
 * @param draining the pids of earlier processes that are finishing their streams and futures
 */
public record ProcessStatus(
        int number,
        long pid,
        State state,
        long calls,
        long replacements,
        @Nullable String cause,
        long successor,
        List<Long> draining) {

    /** The life of a process. It goes down this list, except that a retirement can be called off. */
    public enum State {
        /** It imports the modules, and takes no calls. */
        STARTING,
        SERVING,
        /** It goes on serving while its successor starts. */
        RETIRING,
        /** Its successor has the seat. It takes only the calls on what is still open in it. */
        DRAINING,
        /** It has ended. A seat shows this while it waits to start another. */
        DOWN;

        boolean leadsTo(State next) {
            return switch (this) {
                case STARTING -> next == SERVING || next == DOWN;
                case SERVING -> next == RETIRING || next == DOWN;
                case RETIRING -> next == DRAINING || next == SERVING || next == DOWN;
                case DRAINING -> next == DOWN;
                case DOWN -> false;
            };
        }
    }
}
