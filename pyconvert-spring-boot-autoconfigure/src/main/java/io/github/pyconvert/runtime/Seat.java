package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.process.WorkerProcess;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The place of one worker process. It replaces a process that has died or is due to retire. */
final class Seat {

    private static final Log LOG = LogFactory.getLog(Seat.class);
    private static final long FIRST_BACK_OFF_MILLIS = 100;
    private static final long LONGEST_BACK_OFF_MILLIS = 10_000;

    final Affinity worker;

    /** Whether a program may have left state or handles in this process, which then never retires. */
    volatile boolean isHome;

    private final int number;
    private final ProcessDeployment deployment;
    private final AtomicBoolean replacing = new AtomicBoolean();
    private final AtomicLong calls = new AtomicLong();
    private final AtomicLong starts = new AtomicLong();

    /** How many processes in a row have died without finishing a call. */
    private final AtomicInteger deaths = new AtomicInteger();

    private volatile @Nullable Running running;
    private volatile ProcessStatus.State state = ProcessStatus.State.STARTING;

    Seat(int number, ProcessDeployment deployment) {
        this.number = number;
        this.deployment = deployment;
        this.worker = deployment.dispatcher().addProcess();
    }

    /** The latest one, dead or alive. */
    Interpreter interpreter() {
        return requireNonNull(running).interpreter;
    }

    /**
     * For a call that is starting on this slot's worker, which must not be lost to a process that died while idle.
     * During a back-off it gets the dead one, and fails at once.
     */
    Interpreter living() {
        Running current = requireNonNull(running);
        if (!current.process.isAlive() && Dispatcher.isFreeAt(worker) && !deployment.isClosed() && deaths.get() < 2) {
            start();
        }
        return interpreter();
    }

    ProcessStatus status() {
        Running current = running;
        boolean alive = current != null && current.process.isAlive();
        return new ProcessStatus(
                number,
                alive ? requireNonNull(current).process.pid() : 0,
                alive ? state : ProcessStatus.State.DOWN,
                calls.get(),
                Math.max(0, starts.get() - 1));
    }

    /** Starts a process and sets it up. Runs on this slot's worker. */
    Interpreter start() {
        Running old = running;
        if (old != null) {
            old.process.shutDown("was retired", deployment.settings.pool().shutdownTimeout());
        }
        state = ProcessStatus.State.STARTING;
        worker.withdraw(true);
        Dispatcher dispatcher = deployment.dispatcher();
        WorkerProcess process = new WorkerProcess(
                deployment.launch, (from, guest) -> dispatcher.addGuest(worker, from, guest, guest::nextCall));
        Running next = new Running(process, new Interpreter(process, dispatcher, worker, deployment.settings));
        deaths.incrementAndGet();
        starts.incrementAndGet();
        calls.set(0);
        isHome = false;
        running = next;
        var unused = process.ended().thenRun(() -> ended(next));
        try {
            Dispatcher.connect(process);
            next.interpreter.start();
            deployment.setUp(next.interpreter);
        } catch (RuntimeException e) {
            var unusedToo = process.kill("could not be set up");
            throw e;
        }
        state = ProcessStatus.State.SERVING;
        worker.withdraw(false);
        return next.interpreter;
    }

    /** Runs on this slot's worker. */
    void served() {
        Running current = requireNonNull(running);
        if (!current.process.isAlive()) {
            // Before the worker is free, so that no other call waits for the new process.
            replace(current);
            return;
        }
        deaths.set(0);
        ProcessSettings limits = deployment.settings.processes();
        boolean old = calls.incrementAndGet() >= limits.retireAfterCalls() && limits.retireAfterCalls() > 0;
        if (state == ProcessStatus.State.SERVING && !isHome && (old || isLarge(current, limits.retireAboveBytes()))) {
            state = ProcessStatus.State.RETIRING;
            // The first process may be needed as the home at any time, so it goes on serving until it can be replaced.
            worker.withdraw(number > 0);
        }
        review();
    }

    /** Replaces a process that is due and has no open handles, and kills one whose event loop cannot be freed. */
    void review() {
        Running current = running;
        if (current == null) {
            return;
        }
        long limit = deployment.settings.processes().killAfter().toNanos();
        if (!current.process.isAlive()) {
            replace(current);
        } else if (current.process.gate().blockedLoops().values().stream()
                .anyMatch(since -> System.nanoTime() - since > limit)) {
            var unused = current.process.kill("did not stop a cancelled coroutine within pyconvert.pool.kill-after");
        } else if (state == ProcessStatus.State.RETIRING && mayRetire(current)) {
            replace(current);
        }
    }

    CompletableFuture<?> shutDown() {
        Running current = running;
        if (current == null) {
            return CompletableFuture.completedFuture(null);
        }
        current.interpreter.closed = true;
        current.process.shutDown("was shut down", deployment.settings.pool().shutdownTimeout());
        return current.process.ended();
    }

    private boolean mayRetire(Running current) {
        return !isHome && current.interpreter.leases.isEmpty();
    }

    private static boolean isLarge(Running current, long limit) {
        try {
            return limit > 0 && (Long) requireNonNull(current.interpreter.ask(WorkerProcess.RESIDENT_BYTES)) > limit;
        } catch (CancellationException | PyProcessException e) {
            return false;
        }
    }

    private void ended(Running dead) {
        PyProcessException failure = dead.process.failure();
        if (dead.equals(running) && !deployment.isClosed()) {
            LOG.warn(failure.getMessage());
            replace(dead);
        }
        dead.interpreter.died(failure);
    }

    private void replace(Running old) {
        if (deployment.isClosed() || !replacing.compareAndSet(false, true)) {
            return;
        }
        boolean dead = !old.process.isAlive();
        if (dead) {
            worker.withdraw(true);
        }
        int failures = dead ? deaths.get() : 0;
        long delay = failures < 2
                ? 0
                : Math.min(LONGEST_BACK_OFF_MILLIS, FIRST_BACK_OFF_MILLIS << Math.min(failures - 2, 16));
        Runnable submit = () -> {
            var unused = deployment.dispatcher().first("start", worker, () -> replaceHere(old));
        };
        if (delay == 0) {
            submit.run();
        } else {
            CompletableFuture.delayedExecutor(delay, TimeUnit.MILLISECONDS).execute(submit);
        }
    }

    private boolean replaceHere(Running old) {
        try {
            if (old.equals(running)
                    && !deployment.isClosed()
                    && Dispatcher.isFreeAt(worker)
                    && (!old.process.isAlive() || mayRetire(old))) {
                start();
            }
        } catch (RuntimeException e) {
            LOG.warn("A Python process could not be replaced", e);
            deaths.addAndGet(old.equals(running) ? 1 : 0);
        } finally {
            replacing.set(false);
        }
        Running current = requireNonNull(running);
        if (!current.process.isAlive() && Dispatcher.isFreeAt(worker)) {
            replace(current);
        }
        return true;
    }

    private record Running(WorkerProcess process, Interpreter interpreter) {}
}
