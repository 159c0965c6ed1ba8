package io.github.pyconvert.runtime.process;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Gate;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Transport;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StreamCorruptedException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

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

    private static final Duration LONGEST_START = Duration.ofSeconds(60);

    /** A socket's whole path may have about a hundred bytes. */
    private static final int LONGEST_FOLDER = 60;

    private static final Map<Integer, String> SIGNALS =
            Map.of(4, "SIGILL", 6, "SIGABRT", 8, "SIGFPE", 9, "SIGKILL", 11, "SIGSEGV", 15, "SIGTERM");

    final Tail stderr = new Tail();
    volatile String stuckAt = "";

    private final Launch launch;
    private final Keys keys;
    private final Gate gate = new Gate();
    private final Set<Closeable> open = ConcurrentHashMap.newKeySet();
    private final Path folder;
    private final ServerSocketChannel server;
    private final Process process;
    private final Thread errorPump;
    private final CompletableFuture<Void> ended;
    private volatile @Nullable FramedSocket control;
    private volatile @Nullable String killedBecause;

    /** Serves the connection of a thread that Python started. */
    private final BiConsumer<WorkerProcess, ProcessChannel> guests;

    public WorkerProcess(Launch launch, BiConsumer<WorkerProcess, ProcessChannel> guests) {
        this.launch = launch;
        this.keys = new Keys(launch.keys);
        this.guests = guests;
        String temporary = System.getProperty("java.io.tmpdir");
        Path made = null;
        try {
            folder = made = Files.createTempDirectory(
                    Path.of(temporary.length() > LONGEST_FOLDER ? "/tmp" : temporary), "pyconvert-");
            server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
            open.add(server);
            server.bind(UnixDomainSocketAddress.of(folder.resolve("socket")));
            process = new ProcessBuilder(
                            launch.environment.executable().toString(),
                            "-c",
                            LAUNCH,
                            folder.toString(),
                            PY + "main",
                            launch.ownPackage.toString())
                    .start();
        } catch (IOException e) {
            release(made);
            throw new PythonEnvironmentException(
                    "A worker process could not be started from " + launch.environment.executable() + ": " + e,
                    "Check that the temporary folder can be written to, and that more processes may start.",
                    e);
        }
        pump(process.getInputStream(), line -> gate.log("stdout", 20, line, 0));
        errorPump = pump(process.getErrorStream(), line -> {
            stderr.add(line);
            gate.log("stderr", 30, line, 0);
        });
        // Its children may hold the other ends of the sockets, so their closing is not waited for.
        ended = process.onExit().thenRun(() -> release(folder));
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return killedBecause == null && process.isAlive();
    }

    public CompletableFuture<Void> ended() {
        return ended;
    }

    @Override
    public PythonEnvironment environment() {
        return launch.environment;
    }

    @Override
    public Keys keys() {
        return keys;
    }

    @Override
    public Gate gate() {
        return gate;
    }

    /** The channel to the main thread. There is only one. */
    @Override
    public Channel open() {
        CompletableFuture<Boolean> started =
                new CompletableFuture<Boolean>().completeOnTimeout(false, LONGEST_START.toSeconds(), TimeUnit.SECONDS);
        var unused = started.thenApplyAsync(
                inTime -> inTime ? null : kill("did not start within " + LONGEST_START.toSeconds() + " s"));
        try {
            ProcessChannel main = new ProcessChannel(this, accept(true));
            control = accept(false);
            daemon("guests", this::acceptGuests);
            return main;
        } catch (IOException e) {
            throw broken(e);
        } finally {
            started.complete(true);
        }
    }

    /** Hangs up, which lets Python exit as it usually does, and kills it if that takes too long. */
    public void shutDown(String reason, Duration limit) {
        killedBecause = Objects.requireNonNullElse(killedBecause, reason);
        release(folder);
        var unused =
                ended.copy().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).whenComplete((done, late) -> destroy());
    }

    /** Kills it, and returns the failure for the call that it was running. */
    public PyProcessException kill(String because) {
        killedBecause = Objects.requireNonNullElse(killedBecause, because + ", and was killed");
        destroy();
        return failure();
    }

    /** How it ended, once it has. */
    public PyProcessException failure() {
        int code = awaitEnd() ? process.exitValue() : -1;
        int signal = new PyProcessException("", code, "").getSignal();
        String how = killedBecause != null
                ? killedBecause
                : signal != 0
                        ? "was ended by signal " + signal
                                + (SIGNALS.containsKey(signal) ? " (" + SIGNALS.get(signal) + ")" : "")
                        : "exited with code " + code;
        return new PyProcessException("The Python process " + pid() + " " + how, code, stderr.toString());
    }

    /** The failure for a channel that cannot be used any more. */
    PyProcessException broken(Exception cause) {
        boolean garbled = cause instanceof StreamCorruptedException || !(cause instanceof IOException);
        return garbled
                ? kill("sent a reply that makes no sense")
                : killedBecause != null || awaitEnd() ? failure() : kill("closed its channel");
    }

    void stop(long thread, long absorbed, BooleanSupplier stillRunning) {
        stuckAt = "";
        try {
            requireNonNull(control).write(FramedSocket.STOP, thread, absorbed);
        } catch (IOException hasEnded) {
            return;
        }
        CompletableFuture.delayedExecutor(launch.killAfter.toNanos(), TimeUnit.NANOSECONDS)
                .execute(() -> {
                    if (stillRunning.getAsBoolean() && isAlive()) {
                        var unused = kill("did not stop a cancelled call within pyconvert.pool.kill-after");
                    }
                });
    }

    void forget(FramedSocket socket) {
        open.remove(socket);
    }

    private void acceptGuests() {
        while (server.isOpen()) {
            try {
                guests.accept(this, new ProcessChannel(this, accept(false)));
            } catch (IOException threadOrProcessHasEnded) {
                LockSupport.parkNanos(1_000_000);
            }
        }
    }

    private FramedSocket accept(boolean busy) throws IOException {
        Thread.interrupted();
        FramedSocket socket = new FramedSocket(server.accept(), busy);
        open.add(socket);
        if (!server.isOpen()) {
            socket.close();
        }
        return socket;
    }

    private void destroy() {
        process.toHandle().destroyForcibly();
        close(process.getOutputStream());
    }

    private boolean awaitEnd() {
        Thread.interrupted();
        try {
            boolean over = process.waitFor(2, TimeUnit.SECONDS);
            errorPump.join(over ? 200 : 1);
            return over;
        } catch (InterruptedException e) {
            return !process.isAlive();
        }
    }

    private void release(@Nullable Path socketFolder) {
        open.stream().sorted(Comparator.comparing(each -> each != server)).forEach(WorkerProcess::close);
        FileSystemUtils.deleteRecursively(socketFolder != null ? socketFolder.toFile() : null);
    }

    private static void close(Closeable each) {
        try {
            each.close();
        } catch (IOException ignored) {
            // It is as closed as it will get.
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
        Thread thread = new Thread(null, work, "pyconvert-" + role + "-" + pid(), 0, false);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /**
     * What the processes of one application context share.
     *
     * @param keys the counter of their keys
     * @param killAfter how long a cancelled call may take to stop
     */
    public record Launch(PythonEnvironment environment, Path ownPackage, AtomicLong keys, Duration killAfter) {}
}
