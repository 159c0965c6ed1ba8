package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.ModuleFolders;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.process.ProcessChannel;
import io.github.pyconvert.runtime.process.WorkerProcess;
import io.github.pyconvert.runtime.wire.Keys;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Worker processes of one application context. The first is the home of all handles that a program may combine. */
final class ProcessDeployment implements Deployment {

    final RuntimeSettings settings;
    final WorkerProcess.Launch launch;

    private final Dispatcher dispatcher;
    private final List<Seat> slots;
    private final List<Function<Interpreter, ?>> setUps = new CopyOnWriteArrayList<>();
    private volatile boolean closed;

    ProcessDeployment(RuntimeSettings settings) {
        if (System.getProperty("os.name").startsWith("Windows")) {
            throw new PythonEnvironmentException(
                    "Worker processes need Unix sockets and process groups, which Python lacks on Windows.",
                    "Remove pyconvert.processes.");
        }
        this.settings = settings;
        this.launch = new WorkerProcess.Launch(
                Environments.resolve(settings.environment()),
                ModuleFolders.ownPackage(settings.environment().cacheDirectory()),
                new AtomicLong(1),
                settings.processes().killAfter());
        this.dispatcher = new Dispatcher(null, new Keys(launch.keys()), () -> ProcessChannel::stop, settings.pool());
        this.slots = IntStream.range(0, settings.processes().count())
                .mapToObj(number -> new Seat(number, this))
                .toList();
        try {
            inAllSlots(Seat::start);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        review();
    }

    @Override
    public PythonEnvironment environment() {
        return launch.environment();
    }

    @Override
    public Dispatcher dispatcher() {
        return dispatcher;
    }

    @Override
    public Affinity homeWorker() {
        return slots.get(0).worker;
    }

    @Override
    public Interpreter home() {
        Seat first = slots.get(0);
        Interpreter interpreter = first.living();
        if (Dispatcher.serves(first.worker)) {
            first.isHome = true;
        }
        return interpreter;
    }

    @Override
    public Interpreter here() {
        return requireNonNull(slotHere()).living();
    }

    @Override
    public List<Interpreter> all() {
        return slots.stream().map(Seat::interpreter).toList();
    }

    @Override
    public Affinity ownThread(String name) {
        return homeWorker().asOwnThread();
    }

    @Override
    public <T> T inEach(@Nullable Affinity embeddedAt, Function<Interpreter, T> setUp) {
        setUps.add(setUp);
        try {
            return inAllSlots(slot -> setUp.apply(slot.living()));
        } catch (RuntimeException e) {
            setUps.remove(setUp);
            throw e;
        }
    }

    @Override
    public void served() {
        Seat slot = slotHere();
        if (slot != null && Dispatcher.isFreeAt(slot.worker)) {
            slot.served();
        }
    }

    @Override
    public List<ProcessStatus> processes() {
        return slots.stream().map(Seat::status).toList();
    }

    @Override
    public void close() {
        closed = true;
        dispatcher.close(null);
        CompletableFuture.allOf(slots.stream().map(Seat::shutDown).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, settings.pool().shutdownTimeout().toMillis() + 2000, TimeUnit.MILLISECONDS)
                .join();
    }

    boolean isClosed() {
        return closed;
    }

    void setUp(Interpreter interpreter) {
        for (var setUp : setUps) {
            var unused = setUp.apply(interpreter);
        }
    }

    private @Nullable Seat slotHere() {
        for (Seat slot : slots) {
            if (Dispatcher.serves(slot.worker)) {
                return slot;
            }
        }
        return null;
    }

    /** Side by side, since importing may take long. */
    private <T> T inAllSlots(Function<Seat, T> work) {
        List<CompletableFuture<T>> results = slots.stream()
                .map(slot -> dispatcher.first("import", slot.worker, () -> work.apply(slot)))
                .toList();
        try {
            CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
                    .join();
            return results.get(0).join();
        } catch (CompletionException e) {
            throw Dispatcher.sneak(requireNonNull(e.getCause()));
        }
    }

    private void review() {
        if (!closed) {
            CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS).execute(this::review);
            slots.forEach(Seat::review);
        }
    }
}
