package io.github.pyconvert.runtime.wire;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.LogFactory;

/** Deadlines. They have a thread of their own, because the application can fill the common pool. */
public final class Timers {

    private static final ScheduledThreadPoolExecutor CLOCK =
            new ScheduledThreadPoolExecutor(1, work -> daemon("pyconvert-timer", work));

    static {
        CLOCK.setRemoveOnCancelPolicy(true);
        CLOCK.setKeepAliveTime(10, TimeUnit.SECONDS);
        CLOCK.allowCoreThreadTimeOut(true);
    }

    private Timers() {}

    /** Runs an action that does not block, and that runs none of the application's code. */
    public static void after(long nanos, Runnable action) {
        var unused = alarm(nanos, action);
    }

    /** As {@link #after}. Cancelling the result switches it off. */
    public static Future<?> alarm(long nanos, Runnable action) {
        Runnable reported = () -> {
            try {
                action.run();
            } catch (RuntimeException e) {
                LogFactory.getLog(Timers.class).error("A timer failed", e);
            }
        };
        return CLOCK.schedule(reported, nanos, TimeUnit.NANOSECONDS);
    }

    /** A thread that takes nothing over from the one that happens to make it. It has not been started. */
    public static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(Timers.class.getClassLoader());
        return thread;
    }
}
