package io.github.pyconvert.runtime.embedded;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Starts Python without letting it take the JVM's signal handlers. The JVM needs {@code SIGSEGV} for ordinary work, such as
 * a {@code NullPointerException}, and a signal that Python ignores would be ignored by every child process too.
 */
final class JvmSignals {

    private static final Log LOG = LogFactory.getLog(JvmSignals.class);

    /** Each of these makes Python install {@code faulthandler} as it starts. */
    static final List<String> FAULT_HANDLING = List.of("PYTHONFAULTHANDLER", "PYTHONDEVMODE");

    /** {@code SIGINT}, {@code SIGPIPE} and {@code SIGXFSZ}. */
    private static final List<Integer> TAKEN = List.of(2, 13, 25);

    private static final int LARGEST_SIGACTION = 256;

    private JvmSignals() {}

    static <T> T keptDuring(Supplier<T> start) {
        if (Platform.isWindows()) {
            return start.get();
        }
        NativeLibrary libc = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
        Map<Integer, byte[]> actions =
                TAKEN.stream().collect(Collectors.toMap(signal -> signal, signal -> new byte[LARGEST_SIGACTION]));
        actions.forEach((signal, action) -> call(libc, "sigaction", signal, null, action));
        List<String> hidden = FAULT_HANDLING.stream()
                .filter(name -> System.getenv(name) != null)
                .toList();
        for (String name : hidden) {
            LOG.warn(name + " is ignored, because its signal handlers would end the JVM");
            call(libc, "unsetenv", name);
        }
        try {
            return start.get();
        } finally {
            actions.forEach((signal, action) -> call(libc, "sigaction", signal, action, null));
        }
    }

    private static void call(NativeLibrary libc, String function, @Nullable Object... arguments) {
        libc.getFunction(function).invokeInt(arguments);
    }
}
