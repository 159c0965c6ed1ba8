package io.github.pyconvert.runtime.embedded;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Message;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Does at the JVM's exit what Python does at its own: it runs the {@code atexit} handlers and ends the children of
 * {@code multiprocessing}. Python is not finalised, because other threads may still be inside it.
 */
final class JvmExit {

    private static final String PY = "_pyconvert.runtime.embedded.ending:";
    private static final Log LOG = LogFactory.getLog(JvmExit.class);
    private static final Set<String> SPRING_HOOKS =
            Set.of("SpringApplicationShutdownHook", "SpringContextShutdownHook");
    private static final long SETTLE_MILLIS = 1000;

    final AtomicInteger contexts = new AtomicInteger();

    private final EmbeddedPython python;
    private final ReentrantReadWriteLock closing = new ReentrantReadWriteLock();
    private volatile Duration limit = Duration.ZERO;
    private volatile List<ProcessHandle> children = List.of();

    JvmExit(EmbeddedPython python) {
        this.python = python;
    }

    void register() {
        Runtime.getRuntime().addShutdownHook(thread(this::exit, "pyconvert-exit"));
    }

    /** Counts an application context until the result is run. */
    Runnable open(Duration shutdownTimeout) {
        limit = shutdownTimeout;
        contexts.incrementAndGet();
        return contexts::decrementAndGet;
    }

    /**
     * A thread that holds the GIL when the JVM halts keeps it for ever, and a static destructor, such as torch's, then waits
     * for it. Closing a channel is such a moment, so that happens well before the halt or not at all.
     */
    void unlessExiting(Runnable close) {
        if (closing.readLock().tryLock()) {
            try {
                close.run();
            } finally {
                closing.readLock().unlock();
            }
        }
    }

    @SuppressWarnings("LockNotBeforeTry") // It is never released.
    private void exit() {
        try {
            awaitContexts();
            boolean unused = closing.writeLock().tryLock(SETTLE_MILLIS, TimeUnit.MILLISECONDS);
            Thread ending = thread(this::endPython, "pyconvert-atexit");
            ending.setDaemon(true);
            ending.start();
            ending.join(Math.max(limit.toMillis(), SETTLE_MILLIS));
            if (ending.isAlive()) {
                LOG.warn("Python's exit handlers did not finish within pyconvert.pool.shutdown-timeout");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            children.stream()
                    .flatMap(child -> Stream.concat(child.descendants(), Stream.of(child)))
                    .toList()
                    .forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** Hooks run side by side, and a context that is closing may still need Python. */
    private void awaitContexts() throws InterruptedException {
        if (contexts.get() > 0) {
            // The other hooks are only just starting.
            Thread.sleep(50);
            for (Thread other : Thread.getAllStackTraces().keySet()) {
                while (SPRING_HOOKS.contains(other.getName()) && other.isAlive() && contexts.get() > 0) {
                    other.join(10);
                }
            }
        }
    }

    private void endPython() {
        Channel channel = python.openAside();
        if (channel.send(new Message(PY + "children"), 0, 0, 0).value() instanceof List<?> pids) {
            children = pids.stream()
                    .flatMap(pid -> Stream.ofNullable(
                            pid instanceof Long id ? ProcessHandle.of(id).orElse(null) : null))
                    .toList();
        }
        channel.send(new Message(PY + "run_handlers"), 0, 0, 0);
    }

    private static Thread thread(Runnable work, String name) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setContextClassLoader(JvmExit.class.getClassLoader());
        return thread;
    }
}
