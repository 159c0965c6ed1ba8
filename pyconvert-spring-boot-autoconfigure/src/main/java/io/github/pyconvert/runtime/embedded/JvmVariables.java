package io.github.pyconvert.runtime.embedded;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import io.github.pyconvert.environment.PythonEnvironmentException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;

/** The environment variables that application contexts give to the one Python in this JVM. */
final class JvmVariables {

    /** The loader has read the first three before the JVM started, and the others would take the JVM's signal handlers. */
    private static final List<String> UNFIT = Stream.concat(
                    Stream.of("LD_LIBRARY_PATH", "LD_PRELOAD", "DYLD_LIBRARY_PATH"), JvmSignals.FAULT_HANDLING.stream())
            .toList();

    private final Map<String, String> given = new HashMap<>();

    /** @param running whether Python may have imported something already */
    void set(Map<String, String> variables, boolean running) {
        variables.forEach(this::check);
        List<String> added = variables.keySet().stream()
                .filter(name -> !given.containsKey(name))
                .toList();
        given.putAll(variables);
        if (running && !added.isEmpty()) {
            LogFactory.getLog(JvmVariables.class)
                    .warn("This JVM was running Python before pyconvert.python.env set " + added
                            + ". What another application context has imported did not see them.");
        } else if (!Platform.isWindows()) {
            added.forEach(name -> NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                    .getFunction("setenv")
                    .invokeInt(new Object[] {forC(name), forC(requireNonNull(variables.get(name))), 1}));
        }
    }

    private void check(String name, String value) {
        if (UNFIT.contains(name)) {
            throw new PythonEnvironmentException(
                    "pyconvert.python.env." + name + " cannot take effect in a Python that runs inside the JVM.",
                    "Set pyconvert.processes, or give the variable to a group.");
        } else if (!given.getOrDefault(name, value).equals(value)) {
            throw new PythonEnvironmentException(
                    "Conflict: another application context has given pyconvert.python.env." + name
                            + " another value, and this JVM can hold only one Python.",
                    "Give every context the same value, set pyconvert.processes, or restart the JVM.");
        }
    }

    private static byte[] forC(String text) {
        return Native.toByteArray(text, StandardCharsets.UTF_8);
    }
}
