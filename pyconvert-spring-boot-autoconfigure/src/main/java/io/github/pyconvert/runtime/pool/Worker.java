package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Transport;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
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
    private final Transport python;
    private volatile @Nullable Channel channel;
    private volatile @Nullable Task<?> task;
    private volatile boolean woken;
    private boolean lastRestWasBrief;

    Worker(WorkerPool pool, Transport python, ClassLoader classLoader) {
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

    void expectWakeUp() {
        woken = false;
    }

    void wake() {
        woken = true;
        LockSupport.unpark(this);
    }

    /**
     * Waits to be woken, and returns false if that did not happen for a while.
     *
     * @param maySpin whether a core is likely to be free. It spins only while calls follow each other closely.
     */
    boolean rest(boolean maySpin) {
        long start = System.nanoTime();
        if (maySpin && lastRestWasBrief) {
            WorkerPool.spinUntil(() -> woken);
        }
        while (!woken && System.nanoTime() - start < Admission.GRACE_NANOS) {
            LockSupport.parkNanos(this, Admission.GRACE_NANOS);
            Thread.interrupted();
        }
        lastRestWasBrief = System.nanoTime() - start < Admission.BRIEF_NANOS;
        return woken;
    }

    @Override
    public void run() {
        try (Channel opened = python.open(true)) {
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
                channel().absorbStop();
            }
            Thread.interrupted();
        }
    }
}
