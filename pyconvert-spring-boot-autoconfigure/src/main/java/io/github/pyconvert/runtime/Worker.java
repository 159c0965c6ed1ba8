package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** A thread with an interpreter of its own. */
final class Worker extends Thread {

    /** BLAS and deep conversions overflow the default. Only the pages in use take memory. */
    private static final long STACK_BYTES = 64L << 20;

    private static final Log LOG = LogFactory.getLog(Worker.class);
    private static final AtomicInteger NUMBER = new AtomicInteger();

    private final WorkerPool pool;
    private final NativePython python;
    private volatile @Nullable Channel channel;
    private volatile @Nullable Task<?> task;

    Worker(WorkerPool pool, NativePython python, ClassLoader classLoader) {
        super(null, null, "pyconvert-worker-" + NUMBER.incrementAndGet(), STACK_BYTES, false);
        this.pool = pool;
        this.python = python;
        setDaemon(true);
        setContextClassLoader(classLoader);
    }

    static @Nullable Worker current() {
        return Thread.currentThread() instanceof Worker worker ? worker : null;
    }

    Channel channel() {
        return requireNonNull(channel);
    }

    boolean isCancelled() {
        Task<?> current = task;
        return current != null && current.isCancelled();
    }

    @Override
    public void run() {
        try (Channel opened = new Channel(python)) {
            channel = opened;
            serve();
        } catch (Throwable failure) {
            if (channel != null) {
                LOG.error("A Python worker failed", failure);
            }
            pool.failed(this, failure);
        } finally {
            pool.exited(this);
        }
    }

    private void serve() {
        Runnable completion = () -> {};
        while (true) {
            Task<?> next = pool.next(this, completion);
            if (next == null) {
                return;
            }
            task = next;
            completion = next.run(this);
            task = null;
            if (next.isCancelled()) {
                channel().absorbCancellation();
            }
            Thread.interrupted();
        }
    }
}
