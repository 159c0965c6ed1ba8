package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.ModuleFolders;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.runtime.pool.ProcessScheduler;
import io.github.pyconvert.runtime.process.Launch;
import io.github.pyconvert.runtime.process.ProcessStopper;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Worker processes of one application context. The first is the home of all handles that a program may combine. */
final class ProcessDeployment implements Deployment {

    static final String TOO_SLOW = "did not start within pyconvert.pool.start-timeout";

    private static final Log LOG = LogFactory.getLog(ProcessDeployment.class);
    private static final long REVIEW_MILLIS = 100;

    final RuntimeSettings settings;
    final Launch launch;
    final ProcessScheduler scheduler;

    /** What every process has to do before it takes work, such as importing a module. */
    final List<Function<Interpreter, ?>> setUps = new CopyOnWriteArrayList<>();

    /** The time limits that some set-ups have of their own. */
    private final Map<Function<Interpreter, ?>, Duration> ownLimits = new ConcurrentHashMap<>();

    private final List<Seat> seats;
    private final ScheduledThreadPoolExecutor supervisor = new ScheduledThreadPoolExecutor(
            1, work -> Timers.daemon("pyconvert-supervisor", work), new ThreadPoolExecutor.DiscardPolicy());

    /** Those that wait for the outdated processes to be replaced. Only the supervisor thread completes them, until the end. */
    private final Queue<CompletableFuture<Boolean>> restarts = new ConcurrentLinkedQueue<>();

    private final AtomicBoolean warnedOfSize = new AtomicBoolean();
    private volatile boolean supervising;

    /** The seat that is asked first whether it wants to retire its process, so that each gets its turn. */
    private int turn;

    ProcessDeployment(RuntimeSettings settings) {
        if (System.getProperty("os.name").startsWith("Windows")) {
            throw new PythonEnvironmentException(
                    "Worker processes need Unix sockets and process groups, which Python lacks on Windows.",
                    "Remove pyconvert.processes.");
        }
        this.settings = settings;
        this.launch = Launch.of(
                settings.group(),
                Environments.resolve(settings.environment()),
                ModuleFolders.ownPackage(settings.environment().cacheDirectory()),
                settings.variables(),
                settings.processes().onMachine(),
                settings.processes().hashSeed(),
                settings.processes().killAfter());
        this.scheduler = new ProcessScheduler(new Keys(launch.keys()), ProcessStopper::new, settings.pool());
        this.seats = IntStream.range(0, settings.processes().count())
                .mapToObj(number -> new Seat(number, this))
                .toList();
        try {
            joinAll(seats.stream().<CompletableFuture<?>>map(Seat::start).toList());
        } catch (RuntimeException e) {
            processesOfAllSeats().forEach(each -> each.process.kill("could not be set up"));
            close();
            throw e;
        }
        seats.forEach(seat -> seat.review(false));
        supervising = true;
        var unused = supervisor.scheduleWithFixedDelay(this::review, 0, REVIEW_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public PythonEnvironment environment() {
        return launch.environment();
    }

    @Override
    public Dispatcher dispatcher() {
        return scheduler.dispatcher();
    }

    @Override
    public Affinity homeAffinity() {
        return scheduler.home(false);
    }

    /** A task that has begun in the home ends there, even if another process has become the home meanwhile. */
    @Override
    public Interpreter home() {
        ManagedProcess here = processHere();
        return (here != null && scheduler.wasHome(here.affinity)
                        ? here
                        : seats.get(0).current())
                .interpreter;
    }

    @Override
    public @Nullable Interpreter here() {
        ManagedProcess here = processHere();
        return here != null ? here.interpreter : null;
    }

    @Override
    public List<Interpreter> all() {
        return processesOfAllSeats()
                .filter(each -> each.state() != ProcessStatus.State.STARTING)
                .map(each -> each.interpreter)
                .toList();
    }

    @Override
    public Affinity ownThread(String name) {
        return scheduler.home(true);
    }

    /** Side by side, since importing may take long. */
    @Override
    @SuppressWarnings("unchecked") // It is what the set-up gave.
    public <T> T inEach(@Nullable Affinity ownThread, Function<Interpreter, T> setUp) {
        setUps.add(setUp);
        try {
            List<ManagedProcess> living =
                    processesOfAllSeats().filter(ManagedProcess::isAlive).toList();
            List<CompletableFuture<?>> needed = new ArrayList<>();
            for (ManagedProcess each : living) {
                CompletableFuture<?> done = each.setUp(setUp, ownThread != null);
                var unused = done.exceptionally(failure -> {
                    if (failure instanceof PyTimeoutException) {
                        each.process.kill(TOO_SLOW);
                    }
                    return null;
                });
                // One that is on its way out may well end first.
                if (each.state() != ProcessStatus.State.DRAINING) {
                    needed.add(done);
                }
            }
            if (needed.isEmpty()) {
                throw seats.get(0).current().process.failure();
            }
            joinAll(needed);
            return (T) needed.get(0).join();
        } catch (RuntimeException e) {
            setUps.remove(setUp);
            throw e;
        }
    }

    /** No successor is given it until it has proved itself, or a bad argument would keep that from starting. */
    @Override
    public Replication replicate(
            String operation, BiConsumer<Interpreter, @Nullable Affinity> make, @Nullable Duration own) {
        Duration limit = own != null ? own : settings.startTimeout();
        Function<Interpreter, ?> setUp = interpreter -> {
            make.accept(interpreter, null);
            return true;
        };
        Runnable end = () -> {
            setUps.remove(setUp);
            ownLimits.remove(setUp);
            processesOfAllSeats().forEach(each -> each.forget(setUp));
        };
        try {
            dispatcher()
                    .run(operation, null, () -> requireNonNull(processHere()).apply(setUp), limit);
            lacking(setUp).stream()
                    .filter(each -> each.state() != ProcessStatus.State.STARTING)
                    .forEach(each -> applyUnlessGone(each, operation, setUp, limit));
            if (own != null) {
                ownLimits.put(setUp, own);
            }
            setUps.add(setUp);
            for (ManagedProcess late : lacking(setUp)) {
                if (late.state() == ProcessStatus.State.STARTING) {
                    late.catchUpOrGiveUp();
                } else {
                    applyUnlessGone(late, operation, setUp, limit);
                }
            }
        } catch (Throwable failure) {
            end.run();
            throw failure;
        }
        return new Replication(null, end);
    }

    @Override
    public synchronized CompletableFuture<?> restart() {
        if (!supervising) {
            return CompletableFuture.failedFuture(Dispatcher.closedError());
        }
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        supervisor.execute(() -> {
            restarts.add(done);
            seats.forEach(Seat::outdate);
            review();
        });
        return done;
    }

    @Override
    public List<ProcessStatus> processes() {
        return seats.stream().map(Seat::status).toList();
    }

    @Override
    public void close() {
        synchronized (this) {
            supervising = false;
        }
        // A review that is under way may yet start a process.
        CompletableFuture.runAsync(supervisor::shutdownNow, supervisor).join();
        callOffRestarts(Dispatcher.closedError());
        processesOfAllSeats()
                .filter(each -> each.state() == ProcessStatus.State.STARTING)
                .forEach(each -> each.process.kill("was not needed"));
        dispatcher().drain();
        dispatcher().close();
        List<ManagedProcess> all = processesOfAllSeats().toList();
        for (ManagedProcess each : all) {
            each.interpreter.closed = true;
            each.shutDown("was shut down");
        }
        CompletableFuture.allOf(all.stream().map(each -> each.process.ended()).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, settings.pool().shutdownTimeout().toMillis() + 2000, TimeUnit.MILLISECONDS)
                .join();
    }

    /** How long a process may take for all the set-ups. Zero means no limit. */
    Duration setUpLimit() {
        List<Duration> limits = Stream.concat(Stream.of(settings.startTimeout()), ownLimits.values().stream())
                .toList();
        return limits.contains(Duration.ZERO) ? Duration.ZERO : limits.stream().reduce(Duration.ZERO, Duration::plus);
    }

    void reviewSoon() {
        supervisor.execute(this::review);
    }

    /** The processes that have not been replaced yet stay. */
    void callOffRestarts(Throwable why) {
        processesOfAllSeats().forEach(each -> each.outdated = false);
        restarts.forEach(done -> done.completeExceptionally(why));
        restarts.clear();
    }

    void warnOfSize() {
        if (warnedOfSize.compareAndSet(false, true)) {
            LOG.warn("A Python process is larger than pyconvert.pool.retire-above-memory as soon as it has imported the"
                    + " modules, and so would any successor be. Such a process is not retired for its size. Raise the"
                    + " limit.");
        }
    }

    /** SIGTERM may reach the JVM and the processes together. They then go on serving until the context closes. */
    static boolean isJvmExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    /** A dead process is replaced at once, but only one retires at a time, and none while another seat is being filled. */
    private void review() {
        for (int i = 0, first = turn; supervising && i < seats.size(); i++) {
            int number = (first + i) % seats.size();
            try {
                if (seats.get(number).review(seats.stream().noneMatch(Seat::isReplacing) && !isJvmExiting())) {
                    turn = number + 1;
                }
            } catch (RuntimeException e) {
                LOG.error("A Python process could not be looked after", e);
            }
        }
        if (seats.stream().noneMatch(seat -> seat.current().outdated)) {
            restarts.forEach(done -> done.complete(true));
            restarts.clear();
        }
    }

    private List<ManagedProcess> lacking(Function<Interpreter, ?> setUp) {
        return processesOfAllSeats()
                .filter(each -> each.isAlive() && !each.has(setUp))
                .toList();
    }

    private void applyUnlessGone(
            ManagedProcess there, String operation, Function<Interpreter, ?> setUp, Duration limit) {
        try {
            dispatcher().run(operation, there.affinity, () -> there.apply(setUp), limit);
        } catch (PyProcessException e) {
            if (!there.process.wasShutDown()) {
                throw e;
            }
        }
    }

    private Stream<ManagedProcess> processesOfAllSeats() {
        return seats.stream().flatMap(Seat::processes).distinct();
    }

    private @Nullable ManagedProcess processHere() {
        Lane lane = Lane.current();
        return lane != null && lane.python() instanceof ManagedProcess here && here.deployment == this ? here : null;
    }

    private static void joinAll(List<CompletableFuture<?>> results) {
        try {
            CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof PyTimeoutException late
                    ? Deployment.tooSlow(late)
                    : Dispatcher.sneak(requireNonNull(e.getCause()));
        }
    }
}
