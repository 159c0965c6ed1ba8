package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.runtime.ProcessStatus.State;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * One of the {@code pyconvert.processes} seats. It keeps a process in it, and moves each through its {@link State}s. Only
 * the deployment's supervisor thread changes it.
 */
final class Seat {

    private static final Log LOG = LogFactory.getLog(Seat.class);
    private static final long FIRST_BACK_OFF_MILLIS = 100;
    private static final long LONGEST_BACK_OFF_MILLIS = 10_000;

    /** Each holds its memory, so a seat whose predecessors linger puts off its next retirement. */
    private static final int MOST_DRAINING = 3;

    private final int number;
    private final ProcessDeployment deployment;
    private final List<ManagedProcess> draining = new CopyOnWriteArrayList<>();

    /** The last to have taken the seat, dead or alive. */
    private volatile @Nullable ManagedProcess current;

    private volatile @Nullable ManagedProcess successor;
    private volatile @Nullable String cause;
    private final AtomicLong replacements = new AtomicLong();
    private CompletableFuture<?> ready = new CompletableFuture<>();

    /** How many processes in a row have ended without finishing a call. */
    private int failures;

    private long nextStart = System.nanoTime();

    Seat(int number, ProcessDeployment deployment) {
        this.number = number;
        this.deployment = deployment;
    }

    ManagedProcess current() {
        return requireNonNull(current);
    }

    /** A process that moves on meanwhile may come twice, but is not missed. */
    Stream<ManagedProcess> processes() {
        return Stream.concat(Stream.of(successor, current).flatMap(Stream::ofNullable), draining.stream());
    }

    boolean isReplacing() {
        return successor != null;
    }

    /** Has its process replaced, and a successor that is starting too, since that may have read the old files. */
    void outdate() {
        Stream.of(current, successor).flatMap(Stream::ofNullable).forEach(each -> each.outdated = true);
        backOff(0);
    }

    /** Starts a successor. The result completes when that is ready, and fails if it never will be. */
    CompletableFuture<?> start() {
        ManagedProcess next = new ManagedProcess(deployment);
        successor = next;
        var unused = next.process.ended().thenRun(next::bury).thenRun(deployment::reviewSoon);
        ready = next.setUp(null, false);
        var unusedToo = ready.whenComplete((nothing, failure) -> deployment.reviewSoon());
        return ready;
    }

    /** Brings the seat up to date with what has happened. Returns true if that began a retirement. */
    boolean review(boolean mayRetire) {
        draining.forEach(this::reviewDraining);
        ManagedProcess sitting = current;
        if (sitting != null && sitting.state() != State.DOWN) {
            sitting.killIfLoopIsStuck();
            if (sitting.process.ended().isDone()) {
                lose(sitting);
            }
        }
        ManagedProcess next = successor;
        if (next != null && ready.isDone()) {
            Throwable failure = ready.handle((nothing, thrown) -> thrown).join();
            if (failure == null) {
                seat(next, sitting);
            } else {
                giveUp(next, failure);
            }
            successor = null;
        }
        sitting = current;
        if (successor != null || sitting == null || System.nanoTime() - nextStart < 0) {
            return false;
        }
        boolean retires = mayRetire
                && sitting.isAlive()
                && sitting.dueBecause() != null
                && (draining.size() < MOST_DRAINING || sitting.outdated);
        if (retires && sitting.state() == State.SERVING) {
            sitting.moveTo(State.RETIRING);
        } else if (sitting.state() == State.RETIRING && sitting.dueBecause() == null) {
            sitting.moveTo(State.SERVING);
        }
        if (retires || sitting.state() == State.DOWN) {
            tryToStart();
        }
        return retires;
    }

    ProcessStatus status() {
        ManagedProcess next = successor;
        ManagedProcess sitting = current;
        boolean taken = sitting != null && sitting.isAlive() && sitting.state() != State.DRAINING;
        ManagedProcess shown = taken ? sitting : next != null && next.isAlive() ? next : null;
        return new ProcessStatus(
                number,
                shown != null ? shown.process.pid() : 0,
                shown != null ? shown.state() : State.DOWN,
                shown != null ? shown.calls.get() : 0,
                replacements.get(),
                cause,
                next != null && next != shown && next.isAlive() ? next.process.pid() : 0,
                draining.stream().map(each -> each.process.pid()).toList());
    }

    private void tryToStart() {
        try {
            var unused = start();
        } catch (RuntimeException e) {
            noteFailedStart("A Python process could not be started: " + e.getMessage(), e, e);
        }
    }

    private void lose(ManagedProcess dead) {
        PyProcessException failure = dead.process.failure();
        dead.moveTo(State.DOWN);
        cause = dead + " " + dead.process.cause();
        backOff(dead.calls.get() > 0 ? 0 : failures + 1);
        LOG.warn(failure.getMessage());
    }

    private void seat(ManagedProcess next, @Nullable ManagedProcess sitting) {
        boolean leaves = sitting != null && sitting.state() != State.DOWN;
        String due = leaves ? requireNonNull(sitting).dueBecause() : null;
        boolean forced =
                !leaves || !requireNonNull(sitting).isAlive() || sitting.process.isAskedToEnd() || sitting.outdated;
        if ((leaves && (due == null || ProcessDeployment.isJvmExiting()))
                || !deployment.scheduler.serve(
                        next.affinity, sitting != null ? sitting.affinity : null, number == 0, forced)) {
            // The JVM needs no successor, the restart is off, or a program has begun to use the sitting process as the
            // home.
            next.moveTo(State.DOWN);
            next.shutDown("was not needed");
            return;
        }
        next.moveTo(State.SERVING);
        if (leaves) {
            draining.add(requireNonNull(sitting));
        }
        replacements.addAndGet(sitting != null ? 1 : 0);
        current = next;
        if (leaves) {
            requireNonNull(sitting).leave(requireNonNull(due));
            cause = sitting + " " + due;
            LOG.info(cause + ", and " + next.process.pid() + " has taken its seat");
            reviewDraining(sitting);
        }
    }

    private void giveUp(ManagedProcess next, Throwable failure) {
        boolean late = failure instanceof PyTimeoutException;
        next.giveUp(failure);
        next.moveTo(State.DOWN);
        Throwable forRestart = failure instanceof PyTimeoutException timeout ? Deployment.tooSlow(timeout) : failure;
        // One that is outdated may have read the very file that the restart is to replace.
        noteFailedStart(next + " " + next.process.cause(), late ? null : failure, next.outdated ? null : forRestart);
    }

    /** @param forRestart what a restart that is under way fails with, if it does */
    private void noteFailedStart(String why, @Nullable Throwable failure, @Nullable Throwable forRestart) {
        boolean vacant = current().state() == State.DOWN;
        cause = why;
        replacements.addAndGet(vacant ? 1 : 0);
        long delay = backOff(failures + 1);
        if (forRestart != null) {
            deployment.callOffRestarts(forRestart);
        }
        boolean again = vacant || current().dueBecause() != null;
        LOG.warn(
                why
                        + (again ? ". The next attempt is in " + delay + " ms" : ". The restart is off")
                        + (vacant ? "" : ", and " + current().process.pid() + " goes on serving"),
                failure);
    }

    private long backOff(int inARow) {
        failures = inARow;
        long delay =
                inARow < 2 ? 0 : Math.min(LONGEST_BACK_OFF_MILLIS, FIRST_BACK_OFF_MILLIS << Math.min(inARow - 2, 16));
        nextStart = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(delay);
        return delay;
    }

    private void reviewDraining(ManagedProcess old) {
        if (old.process.ended().isDone()) {
            old.moveTo(State.DOWN);
            draining.remove(old);
            if (!old.process.wasShutDown()) {
                LOG.warn(old.process.failure().getMessage());
            }
        } else if (old.isAlive()) {
            old.killIfLoopIsStuck();
            old.endIfDrained();
        }
    }
}
