package io.github.pyconvert.runtime.process;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Gate;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Timers;
import io.github.pyconvert.runtime.wire.Transport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StreamCorruptedException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One child process that runs Python. It takes its own children with it once its standard input closes, which happens
 * however it or the JVM ends.
 */
public final class WorkerProcess implements Transport {

    private static final String PY = "_pyconvert.runtime.process.main:";
    public static final String RESIDENT_BYTES = PY + "resident_bytes";

    /** Takes the working directory off the module path, where {@code -c} puts it. */
    private static final String LAUNCH =
            "import sys; sys.path[:] = [*filter(None, sys.path), sys.argv.pop()]; import pkgutil; pkgutil.resolve_name(sys.argv.pop())(sys.argv.pop())";

    private static final Map<Integer, String> SIGNALS =
            Map.of(4, "SIGILL", 6, "SIGABRT", 8, "SIGFPE", 9, "SIGKILL", 11, "SIGSEGV", 15, "SIGTERM");

    final Launch launch;
    final Sockets sockets;
    final Tail stderr = new Tail();
    volatile String stuckAt = "";
    volatile boolean askedToEnd;

    private final Keys keys;
    private final Gate gate = new Gate();
    private final Process process;
    private final Thread errorPump;
    private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();

    /** Those who wait for a spare thread to connect. They get {@code null} if the process ends first. */
    private final Queue<CompletableFuture<@Nullable Channel>> sparesWanted = new ConcurrentLinkedQueue<>();

    /** Why we ended it, if we did. */
    private final AtomicReference<@Nullable String> endedBecause = new AtomicReference<>();

    private final Consumer<ProcessChannel> guests;
    private volatile @Nullable FramedSocket control;
    private volatile boolean shutDown;

    /** @param guests serves the connection of each thread that Python code starts */
    public WorkerProcess(Launch launch, Consumer<ProcessChannel> guests) {
        this.launch = launch;
        this.keys = new Keys(launch.keys());
        this.guests = guests;
        Sockets made = null;
        try {
            sockets = made = new Sockets();
            ProcessBuilder command = new ProcessBuilder(
                    launch.environment().executable().toString(),
                    "-c",
                    LAUNCH,
                    sockets.folder.toString(),
                    PY + "main",
                    launch.ownPackage().toString());
            command.environment().putAll(launch.variables());
            process = command.start();
        } catch (IOException e) {
            if (made != null) {
                made.hangUp();
            }
            throw new PythonEnvironmentException(
                    "A worker process could not be started from "
                            + launch.environment().executable() + ": " + e,
                    "Check that the temporary folder can be written to, and that more processes may start.",
                    e);
        }
        pump(process.getInputStream(), line -> gate.log("stdout", 20, line, 0));
        errorPump = pump(process.getErrorStream(), line -> {
            stderr.add(line);
            gate.log("stderr", 30, line, 0);
        });
        // Process.onExit would wait for the common pool.
        daemon("exit", this::watch);
    }

    public long pid() {
        return process.pid();
    }

    @Override
    public boolean isAlive() {
        return endedBecause.get() == null && process.isAlive();
    }

    /** Whether it has had a SIGTERM, which it leaves to us to act on. */
    public boolean isAskedToEnd() {
        return askedToEnd;
    }

    public boolean wasShutDown() {
        return shutDown;
    }

    public CompletableFuture<@Nullable Void> ended() {
        return ended;
    }

    @Override
    public PythonEnvironment environment() {
        return launch.environment();
    }

    @Override
    public Keys keys() {
        return keys;
    }

    @Override
    public Gate gate() {
        return gate;
    }

    /** The first channel is to the main thread. Each further one is to a spare thread, which starts for it. */
    @Override
    public Channel open() {
        if (control != null) {
            return openSpare();
        }
        try {
            ProcessChannel main = new ProcessChannel(this, sockets.accept(true));
            control = sockets.accept(false);
            daemon("guests", this::acceptThreads);
            return main;
        } catch (IOException e) {
            throw broken(e);
        }
    }

    /** Hangs up, which lets Python exit as it usually does, and kills it if that takes too long. */
    public void shutDown(String because, Duration limit) {
        shutDown |= process.isAlive() && endedBecause.compareAndSet(null, because);
        sockets.hangUp();
        Future<?> alarm = Timers.alarm(TimeUnit.NANOSECONDS.convert(limit), this::destroy);
        var unused = ended.thenRun(() -> alarm.cancel(false));
    }

    /** A process that has ended by itself keeps its own cause. */
    public void kill(String because) {
        if (process.isAlive()) {
            endedBecause.compareAndSet(null, because + ", and was killed");
        }
        destroy();
    }

    /** How it ended, as in "exited with code 3". Waits a little for it to do so. */
    public String cause() {
        String ours = endedBecause.get();
        if (ours != null) {
            return ours;
        }
        int code = exitCode();
        int signal = new PyProcessException("", code, "").getSignal();
        return signal == 0
                ? "exited with code " + code
                : "was ended by signal " + signal
                        + (SIGNALS.containsKey(signal) ? " (" + SIGNALS.get(signal) + ")" : "");
    }

    /** The failure for whatever needed it, once it has ended. */
    public PyProcessException failure() {
        int code = exitCode();
        return new PyProcessException(this + " " + cause(), code, stderr.toString());
    }

    @Override
    public String toString() {
        return "The Python process " + pid()
                + (launch.group().isEmpty() ? "" : " of the group '" + launch.group() + "'");
    }

    /** The failure for a channel that cannot be used any more. */
    PyProcessException broken(Exception cause) {
        if (cause instanceof StreamCorruptedException || !(cause instanceof IOException)) {
            endedBecause.compareAndSet(null, "sent a reply that makes no sense, and was killed");
            destroy();
        } else if (endedBecause.get() == null && !awaitEnd()) {
            kill("closed its channel");
        }
        return failure();
    }

    /** Sends a frame to the thread that listens for them whatever the others are doing. */
    void tell(int kind, long thread, long number) {
        FramedSocket socket = control;
        try {
            if (socket != null) {
                synchronized (sparesWanted) {
                    socket.write(kind, thread, number);
                }
            }
        } catch (IOException hasEnded) {
            // Whoever waits for the effect learns of the end.
        }
    }

    private Channel openSpare() {
        CompletableFuture<@Nullable Channel> wanted = new CompletableFuture<>();
        sparesWanted.add(wanted);
        tell(FramedSocket.SPARE, 0, 0);
        Channel spare = ended.isDone() ? null : wanted.join();
        if (spare == null) {
            throw failure();
        }
        return spare;
    }

    private void acceptThreads() {
        while (sockets.isListening()) {
            try {
                ProcessChannel thread = new ProcessChannel(this, sockets.accept(false));
                CompletableFuture<@Nullable Channel> wanted = thread.isSpare ? sparesWanted.poll() : null;
                if (wanted != null) {
                    wanted.complete(thread);
                } else {
                    guests.accept(thread);
                }
            } catch (IOException threadOrProcessHasEnded) {
                LockSupport.parkNanos(1_000_000);
            }
        }
    }

    private void watch() {
        try {
            process.waitFor();
        } catch (InterruptedException nobodyDoes) {
            // It is ended below.
        }
        // The JDK would close its input only after its output, which its children may hold open.
        destroy();
        sockets.hangUp();
        if (control != null) {
            sockets.close(control);
        }
        ended.complete(null);
        sparesWanted.forEach(wanted -> wanted.complete(null));
        Orphans.reap(pid());
    }

    private void destroy() {
        process.toHandle().destroyForcibly();
        try {
            process.getOutputStream().close();
        } catch (IOException ignored) {
            // It is as closed as it will get.
        }
    }

    private int exitCode() {
        return awaitEnd() ? process.exitValue() : -1;
    }

    /** A call that is being cancelled keeps interrupting its lane, which must not pass for a process that lives on. */
    private boolean awaitEnd() {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(2);
        while (true) {
            try {
                boolean over = process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                errorPump.join(over ? 200 : 1);
                return over;
            } catch (InterruptedException e) {
                if (!process.isAlive() || System.nanoTime() - deadline >= 0) {
                    return !process.isAlive();
                }
            }
        }
    }

    /** What native code writes goes here, and so never into a channel. */
    private Thread pump(InputStream stream, Consumer<String> lines) {
        return daemon("output", () -> {
            try (Reader reader = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))) {
                StringBuilder line = new StringBuilder();
                for (int next = reader.read(); next >= 0 || !line.isEmpty(); next = reader.read()) {
                    if (next >= 0 && next != '\n') {
                        line.append((char) next);
                    }
                    if (next < 0 || next == '\n' || line.length() > 1 << 16) {
                        lines.accept(line.toString());
                        line.setLength(0);
                    }
                }
            } catch (IOException ignored) {
                // The process has ended.
            }
        });
    }

    private Thread daemon(String role, Runnable work) {
        Thread thread = Timers.daemon("pyconvert-" + role + "-" + pid(), work);
        thread.start();
        return thread;
    }
}
