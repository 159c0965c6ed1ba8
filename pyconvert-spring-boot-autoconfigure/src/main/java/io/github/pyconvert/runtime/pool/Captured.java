package io.github.pyconvert.runtime.pool;

import org.springframework.core.task.TaskDecorator;

/** What a decorator took from one thread, to be put around any work later and on any thread. */
final class Captured {

    private static final ThreadLocal<Runnable> WORK = new ThreadLocal<>();
    private static final Runnable RUN_WORK = Captured::runWork;

    static final Captured NOTHING = new Captured(work -> work);

    private final Runnable decorated;

    Captured(TaskDecorator decorator) {
        decorated = decorator.decorate(RUN_WORK);
    }

    private static void runWork() {
        WORK.get().run();
    }

    void around(Runnable work) {
        WORK.set(work);
        try {
            decorated.run();
        } finally {
            WORK.remove();
        }
    }
}
