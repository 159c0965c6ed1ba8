package io.github.pyconvert.runtime.wire;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * What one Python process calls in Java. Where a method takes an {@code origin}, that is a key from {@link #origin()}, or
 * 0 for the call that this thread is running.
 */
public final class Gate {

    private final LentObjects lent = new LentObjects();
    private volatile List<BlockedLoop> blockedLoops = List.of();

    public LentObjects lent() {
        return lent;
    }

    public List<BlockedLoop> blockedLoops() {
        return blockedLoops;
    }

    /** Logs to {@code python.<logger>} at the level that matches Python's. */
    public void log(String logger, int level, String text, long origin) {
        Log log = LogFactory.getLog(logger.equals("root") ? "python" : "python." + logger);
        Consumer<String> writer = level >= 40
                ? log::error
                : level >= 30 ? log::warn : level >= 20 ? log::info : level >= 10 ? log::debug : log::trace;
        Origin caller = find(origin);
        if (caller != null) {
            caller.log(() -> writer.accept(text));
        } else {
            writer.accept(text);
        }
    }

    /** Performs a wrapper's operation. It leaves no outcome if the object is gone, which Python then reports. */
    public void perform(long object, String operation, int count, long call, long origin) {
        try {
            LentObjects.Lent found = lent.get(object);
            if (found != null) {
                found.perform(operation, count, call, find(origin));
            }
        } catch (RuntimeException e) {
            // Not even the failure could be delivered.
            LogFactory.getLog(Gate.class).debug("A callback went unanswered", e);
        }
    }

    /** Lends the origin of the call that this thread is running. 0 if there is none. */
    public long origin() {
        Origin origin = find(0);
        return origin != null ? lent.add(origin) : 0;
    }

    /** Takes a line for each event loop that is held up: the coroutine's origin, a space, and the place in its code. */
    public void loopsBlocked(String lines) {
        List<BlockedLoop> before = blockedLoops;
        long now = System.nanoTime();
        blockedLoops = lines.lines()
                .map(line -> line.split(" ", 2))
                .map(parts -> {
                    long origin = Long.parseLong(parts[0]);
                    long since = before.stream()
                            .filter(loop -> loop.origin == origin)
                            .mapToLong(BlockedLoop::since)
                            .findFirst()
                            .orElse(now);
                    return new BlockedLoop(
                            origin,
                            parts[1],
                            since,
                            lent.get(origin) instanceof Origin caller ? caller.overdueAt() : since);
                })
                .toList();
    }

    /** Whether the JVM has a package of this name, or one below it. */
    public boolean hasPackage(String name) {
        ClassLoader loader =
                Objects.requireNonNullElse(ClassUtils.getDefaultClassLoader(), ClassLoader.getSystemClassLoader());
        return loader.getResource(name.replace('.', '/') + "/") != null
                || ModuleLayer.boot().modules().stream()
                        .flatMap(module -> module.getPackages().stream())
                        .anyMatch(known -> (known + ".").startsWith(name + "."));
    }

    private @Nullable Origin find(long key) {
        Origin running = Thread.currentThread() instanceof Origin.Aware lane ? lane.origin(key != 0) : null;
        return running == null && lent.get(key) instanceof Origin origin ? origin : running;
    }

    /** An event loop that a cancelled coroutine holds up. The times are {@code nanoTime}s. */
    public record BlockedLoop(long origin, String place, long since, long overdueAt) {}
}
