package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.runtime.ProcessStatus.State;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.ProcessScheduler;
import io.github.pyconvert.runtime.process.ProcessChannel;
import io.github.pyconvert.runtime.process.WorkerProcess;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Gate;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.Assert;

/** One worker process through its life: its {@link State}, what has been set up in it, and whether it is due to leave. */
final class ManagedProcess implements Transport {

    private static final Log LOG = LogFactory.getLog(ManagedProcess.class);

    final ProcessDeployment deployment;
    final WorkerProcess process;
    final Affinity affinity;
    final Interpreter interpreter;
    final AtomicLong calls = new AtomicLong();

    /** Whether a restart has been asked for since it started. Only the supervisor thread uses this. */
    boolean outdated;

    private final ProcessScheduler scheduler;
    private final ProcessSettings limits;
    private final Map<Function<Interpreter, ?>, Optional<?>> applied = new ConcurrentHashMap<>();
    private volatile State state = State.STARTING;
    private @Nullable Long askedAt;
    private String leftBecause = "";
    private volatile @Nullable String worn;
    private volatile boolean started;
    private volatile boolean bornLarge;

    ManagedProcess(ProcessDeployment deployment) {
        this.deployment = deployment;
        this.scheduler = deployment.scheduler;
        this.limits = deployment.settings.processes();
        this.process = new WorkerProcess(deployment.launch, this::addGuest);
        this.affinity = scheduler.add(this);
        this.interpreter = new Interpreter(process, scheduler.dispatcher(), affinity, deployment.settings);
    }

    State state() {
        return state;
    }

    void moveTo(State next) {
        Assert.state(state.leadsTo(next), () -> "A process cannot go from " + state + " to " + next);
        LOG.debug(this + " is " + next);
        state = next;
    }

    /** Applies the set-ups that it lacks, and gives the result of one of them. If that takes too long, it is killed. */
    CompletableFuture<@Nullable Object> setUp(@Nullable Function<Interpreter, ?> wanted, boolean ownThread) {
        return scheduler
                .dispatcher()
                .chore("import", ownThread ? affinity.asOwnThread() : affinity, deployment.setUpLimit(), () -> {
                    catchUp();
                    return wanted != null ? requireNonNull(applied.get(wanted)).orElse(null) : null;
                });
    }

    /** For a process that is starting, whose failure costs no caller anything. */
    void catchUpOrGiveUp() {
        try {
            setUp(null, false).join();
        } catch (CompletionException | CancellationException e) {
            giveUp(Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    boolean has(Function<Interpreter, ?> setUp) {
        return applied.containsKey(setUp);
    }

    /** Runs on one of its lanes. Returns false if it had the set-up already. */
    boolean apply(Function<Interpreter, ?> setUp) {
        return !has(setUp) && applied.put(setUp, Optional.ofNullable(setUp.apply(interpreter))) == null;
    }

    void forget(Function<Interpreter, ?> setUp) {
        applied.remove(setUp);
    }

    /** Kills it, since a set-up has failed. */
    void giveUp(Throwable failure) {
        String why = String.valueOf(
                NestedExceptionUtils.getMostSpecificCause(failure).getMessage());
        process.kill(
                failure instanceof PyTimeoutException
                        ? ProcessDeployment.TOO_SLOW
                        : "could not be set up (" + why.lines().findFirst().orElse("") + ")");
    }

    /** Why it should be replaced, or {@code null}. The home is replaced only when it is told to end, or in a restart. */
    @Nullable
    String dueBecause() {
        if (process.isAskedToEnd()) {
            return "was asked to end by signal 15 (SIGTERM)";
        } else if (outdated) {
            return "was retired for a restart";
        }
        return scheduler.wasHome(affinity) ? null : worn;
    }

    /** Its successor has taken the seat. */
    void leave(String because) {
        leftBecause = because;
        moveTo(State.DRAINING);
    }

    /** Ends a draining process that has nothing left to do, or whose time is up. */
    void endIfDrained() {
        Duration idle = scheduler.idleTime(affinity);
        Duration shutdownTimeout = deployment.settings.pool().shutdownTimeout();
        if (process.isAskedToEnd()) {
            askedAt = askedAt != null ? askedAt : System.nanoTime();
            boolean late = System.nanoTime() - askedAt > shutdownTimeout.toNanos();
            if (!ProcessDeployment.isJvmExiting() && (late || (idle != null && !interpreter.hasHandles()))) {
                shutDown(requireNonNull(dueBecause()));
            }
        } else if (idle != null && !interpreter.hasHandles()) {
            shutDown(leftBecause);
        } else if (idle != null && !limits.drainTimeout().isZero() && idle.compareTo(limits.drainTimeout()) > 0) {
            String cause = leftBecause + ", and what was still open in it went unused for pyconvert.pool.drain-timeout";
            LOG.warn(this + " " + cause
                    + ". Close the streams that you do not read to the end, and hold an object that should"
                    + " outlast its process with @PyReplicated.");
            shutDown(cause);
        }
    }

    /** A coroutine that never reaches an {@code await} holds up all the others. */
    void killIfLoopIsStuck() {
        long now = System.nanoTime();
        long patience = limits.killAfter().toNanos();
        if (gate().blockedLoops().stream()
                .anyMatch(loop -> now - loop.since() > patience && now - loop.overdueAt() > patience)) {
            process.kill("did not stop a cancelled coroutine within pyconvert.pool.kill-after");
        }
    }

    void shutDown(String because) {
        process.shutDown(because, deployment.settings.pool().shutdownTimeout());
    }

    /** Fails whatever still needs it. Called once, when the process has ended. */
    void bury() {
        interpreter.died(process.failure());
        scheduler.remove(affinity, interpreter::whyClosed);
    }

    @Override
    public void served() {
        if (!isAlive()) {
            return;
        }
        long count = calls.incrementAndGet();
        if (worn != null) {
            return;
        } else if (limits.retireAfterCalls() > 0 && count >= limits.retireAfterCalls()) {
            worn = "was retired for reaching pyconvert.pool.retire-after-calls";
        } else if (!bornLarge && isLarge()) {
            worn = "was retired for growing beyond pyconvert.pool.retire-above-memory";
        }
        if (worn != null && scheduler.wasHome(affinity)) {
            LOG.warn(this + " is due to retire, but stays, since it is the home: it holds what exec, eval, handles and"
                    + " modules with a thread of their own have left there.");
        } else if (worn != null) {
            deployment.reviewSoon();
        }
    }

    @Override
    public boolean isAlive() {
        return process.isAlive();
    }

    @Override
    public PythonEnvironment environment() {
        return process.environment();
    }

    @Override
    public Keys keys() {
        return process.keys();
    }

    @Override
    public Gate gate() {
        return process.gate();
    }

    @Override
    public Channel open() {
        return process.open();
    }

    @Override
    public String toString() {
        return process.toString();
    }

    private void addGuest(ProcessChannel guest) {
        scheduler.addGuest(affinity, guest, guest::nextCall);
    }

    /** Runs on one of its lanes. */
    private void catchUp() {
        if (!started) {
            interpreter.start();
            started = true;
        }
        deployment.setUps.forEach(this::apply);
        if (calls.get() == 0 && !bornLarge && isLarge()) {
            bornLarge = true;
            deployment.warnOfSize();
        }
    }

    private boolean isLarge() {
        long limit = limits.retireAboveBytes();
        try {
            return limit > 0 && (Long) requireNonNull(interpreter.ask(WorkerProcess.RESIDENT_BYTES)) > limit;
        } catch (CancellationException | PyProcessException e) {
            return false;
        }
    }
}
