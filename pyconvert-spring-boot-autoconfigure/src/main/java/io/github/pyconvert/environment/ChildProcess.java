package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs a command to its end within a time limit. */
final class ChildProcess {

    private static final int KEPT_LINES = 40;

    private final Deque<String> lastLines = new ArrayDeque<>();

    private final Consumer<String> listener;

    private final Credentials credentials;

    /** The listener gets each line of output, with credentials hidden, on another thread. */
    ChildProcess(Credentials credentials, Consumer<String> listener) {
        this.credentials = credentials;
        this.listener = listener;
    }

    /**
     * The process and its descendants are killed at the time limit, on interruption and when the JVM shuts down.
     *
     * @throws IOException unless the command exits with status 0; the message ends with its last output
     */
    void run(ProcessBuilder command, String input, Duration limit) throws IOException {
        Process process = command.start();
        Thread hook = new Thread(() -> kill(process), "pyconvert-child-stop");
        try {
            Runtime.getRuntime().addShutdownHook(hook);
            daemon(() -> write(process, input));
            Thread reader = daemon(() -> read(process));
            if (!process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
                throw failure("it did not finish within " + limit.toSeconds() + " s");
            }
            // Bounded, because a grandchild may keep the pipe open.
            reader.join(5_000);
            if (process.exitValue() != 0) {
                throw failure("it exited with status " + process.exitValue());
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IOException("the thread was interrupted", ex);
        } finally {
            kill(process);
            removeHook(hook);
        }
    }

    private synchronized IOException failure(String reason) {
        return new IOException(reason + (lastLines.isEmpty() ? "." : ":\n    " + String.join("\n    ", lastLines)));
    }

    private synchronized void remember(String line) {
        if (lastLines.size() == KEPT_LINES) {
            lastLines.removeFirst();
        }
        lastLines.addLast(line);
    }

    private void read(Process process) {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (!line.isBlank()) {
                    String safe = credentials.hide(line);
                    remember(safe);
                    listener.accept(safe);
                }
            }
        } catch (IOException ignored) {
            // Killing the process closes the stream.
        }
    }

    private static void write(Process process, String input) {
        try (OutputStream stream = process.getOutputStream()) {
            stream.write(input.getBytes(UTF_8));
        } catch (IOException ignored) {
            // The process ended without reading, and its status says why.
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "pyconvert-child-io");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static void kill(Process process) {
        if (process.isAlive()) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static void removeHook(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException ignored) {
            // The JVM is already shutting down.
        }
    }
}
