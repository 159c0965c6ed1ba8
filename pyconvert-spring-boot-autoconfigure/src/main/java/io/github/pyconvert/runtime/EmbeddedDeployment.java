package io.github.pyconvert.runtime;

import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.embedded.EmbeddedPython;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.BackgroundLoop;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.ThreadScheduler;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** One application context's share of the Python inside the JVM. */
final class EmbeddedDeployment implements Deployment {

    /** Time for the clean-up of background tasks, which is 2 s, and for releasing objects. */
    private static final Duration CLEAN_UP = Duration.ofSeconds(3);

    private static final AtomicInteger REPLICA_NUMBER = new AtomicInteger();

    private final List<Replica> replicas = new CopyOnWriteArrayList<>();
    private final EmbeddedPython python;
    private final ThreadScheduler scheduler;
    private final Duration startTimeout;
    private final Dispatcher dispatcher;
    private final Interpreter interpreter;
    private final Runnable closed;

    EmbeddedDeployment(RuntimeSettings settings) {
        python = EmbeddedPython.load(settings.environment(), settings.variables());
        scheduler = new ThreadScheduler(python, python::openAside, settings.pool());
        startTimeout = settings.startTimeout();
        dispatcher = scheduler.dispatcher();
        interpreter = new Interpreter(python, dispatcher, null, settings);
        Object clash;
        try {
            clash = dispatcher.run("start", null, interpreter::start, Duration.ZERO);
        } catch (RuntimeException e) {
            dispatcher.close();
            throw e;
        }
        if (clash != null) {
            dispatcher.close();
            throw new PythonEnvironmentException(
                    "Conflict with another application context in this JVM: " + clash
                            + ", and a process can hold only one module of a name.",
                    "Rename one of the modules, or close the other context first.");
        }
        closed = python.openContext(settings.pool().shutdownTimeout());
    }

    @Override
    public PythonEnvironment environment() {
        return interpreter.transport.environment();
    }

    @Override
    public Dispatcher dispatcher() {
        return dispatcher;
    }

    @Override
    public @Nullable Affinity homeAffinity() {
        return null;
    }

    @Override
    public Interpreter home() {
        return interpreter;
    }

    @Override
    public List<Interpreter> all() {
        return List.of(interpreter);
    }

    @Override
    public Affinity ownThread(String name) {
        return scheduler.ownThread(name);
    }

    @Override
    public <T> T inEach(@Nullable Affinity ownThread, Function<Interpreter, T> setUp) {
        try {
            return dispatcher.run("import", ownThread, () -> setUp.apply(interpreter), startTimeout);
        } catch (PyTimeoutException late) {
            throw Deployment.tooSlow(late);
        }
    }

    @Override
    public Replication replicate(
            String operation, BiConsumer<Interpreter, @Nullable Affinity> make, @Nullable Duration limit) {
        Replica replica = new Replica(operation, make, limit != null ? limit : startTimeout);
        replicas.add(replica);
        try {
            dispatcher.run(operation, replica.thread, replica::make, replica.limit);
        } catch (Throwable failure) {
            replica.end();
            throw failure;
        }
        return new Replication(replica.thread, replica::end);
    }

    @Override
    public CompletableFuture<?> restart() {
        CompletableFuture<?> done = interpreter.closed
                ? CompletableFuture.failedFuture(Dispatcher.closedError())
                : CompletableFuture.completedFuture(true);
        for (Replica each : replicas) {
            done = done.thenCompose(last -> each.makeAgain());
        }
        return done;
    }

    @Override
    public void close() {
        interpreter.closed = true;
        dispatcher.drain();
        // Background tasks belong to the modules, which last for as long as any context may use them.
        scheduler.unsharedThreads().forEach(thread -> cleanUp(thread, () -> interpreter.ask(BackgroundLoop.END_OWN)));
        cleanUp(null, () -> {
            if (python.hasOneContext()) {
                interpreter.ask(BackgroundLoop.END_RUNNING);
            }
            interpreter.stop();
        });
        dispatcher.close();
        replicas.forEach(Replica::end);
        closed.run();
    }

    private void cleanUp(@Nullable Affinity where, Runnable work) {
        try {
            dispatcher
                    .chore("close", where, CLEAN_UP, () -> {
                        work.run();
                        return true;
                    })
                    .join();
        } catch (CompletionException | CancellationException e) {
            LogFactory.getLog(EmbeddedDeployment.class)
                    .warn("Python did not release this context's modules, objects and tasks", e);
        }
    }

    /** A replicated object's thread, and what makes the object there. */
    private final class Replica {

        final String operation;
        final Affinity thread;
        final Duration limit;
        private final BiConsumer<Interpreter, @Nullable Affinity> maker;

        Replica(String operation, BiConsumer<Interpreter, @Nullable Affinity> maker, Duration limit) {
            this.operation = operation;
            this.maker = maker;
            this.limit = limit;
            this.thread = scheduler.temporaryThread("replica#" + REPLICA_NUMBER.incrementAndGet());
        }

        boolean make() {
            maker.accept(interpreter, thread);
            return true;
        }

        /** It is no failure that the object has been closed meanwhile. */
        CompletableFuture<?> makeAgain() {
            return dispatcher
                    .chore(operation, thread, limit, this::make)
                    .exceptionallyCompose(failure -> replicas.contains(this) || interpreter.closed
                            ? CompletableFuture.failedFuture(failure)
                            : CompletableFuture.completedFuture(true));
        }

        /** The thread stays for as long as a stream or a handle that the object gave is in use. */
        void end() {
            if (replicas.remove(this)) {
                var unused = dispatcher
                        .chore("release", thread, Duration.ZERO, () -> {
                            if (!thread.hasOpenIterators()) {
                                interpreter.ask(BackgroundLoop.END_OWN);
                            }
                            return true;
                        })
                        .whenComplete((done, closing) -> thread.release(0));
            }
        }
    }
}
