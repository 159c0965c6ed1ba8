package io.github.pyconvert.runtime.wire;

import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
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
    private volatile Map<String, Long> blockedLoops = Map.of();

    public LentObjects lent() {
        return lent;
    }

    /** Where each event loop is held up by a cancelled coroutine, and since what {@code nanoTime}. */
    public Map<String, Long> blockedLoops() {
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

    /** Takes the places where event loops are held up, one on each line. */
    public void loopsBlocked(String places) {
        Map<String, Long> before = blockedLoops;
        blockedLoops = places.lines()
                .distinct()
                .collect(Collectors.toMap(place -> place, place -> before.getOrDefault(place, System.nanoTime())));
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
        if (Thread.currentThread() instanceof Origin.Aware worker && worker.origin() != null) {
            return worker.origin();
        }
        return lent.get(key) instanceof Origin origin ? origin : null;
    }
}
