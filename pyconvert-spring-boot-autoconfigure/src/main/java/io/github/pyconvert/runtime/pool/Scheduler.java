package io.github.pyconvert.runtime.pool;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says which lane a task may borrow. The {@link Pool} calls every method but {@link #isAt} under its lock. */
sealed interface Scheduler permits ThreadScheduler, ProcessScheduler {

    /** A lane that {@linkplain Lane#admits admits} the task now, or {@code null} if the task has to wait. */
    @Nullable
    Lane borrow(Task task);

    /** For a task that has to wait: a spare lane, if callbacks hold up every lane that it could use. */
    @Nullable
    Lane borrowSpare(Task task, Strangers.Holdup holdup);

    /** The task has ended. The lane is still borrowed if the task ran inside a callback. */
    void giveBack(Lane lane, Task task);

    /** Whether code that is running on the lane can use an object with this affinity right there. */
    boolean isAt(Lane here, @Nullable Affinity affinity);

    /** Whether a new call could get a lane although these tasks ignore their cancellation. */
    boolean canServe(List<Task> stuck);

    /** How many more calls it would run at once, though it may let them wait for a moment. */
    default int room() {
        return 0;
    }

    List<Lane> lanes();

    /** Ends the idle lanes that it has too many of, or all of them once the pool is closed. */
    void trim(boolean closed);
}
