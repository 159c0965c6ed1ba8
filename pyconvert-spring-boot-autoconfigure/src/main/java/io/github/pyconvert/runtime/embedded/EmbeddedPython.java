package io.github.pyconvert.runtime.embedded;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import io.github.pyconvert.environment.EnvironmentRequest;
import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.ModuleFolders;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Gate;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Transport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import jep.JepConfig;
import jep.JepException;
import jep.MainInterpreter;
import jep.NamingConventionClassEnquirer;
import jep.PyConfig;
import jep.SharedInterpreter;
import org.jspecify.annotations.Nullable;

/** CPython in this process. It is loaded once and stays, while application contexts come and go. */
public final class EmbeddedPython implements Transport {

    private static final String IMPORT = "from _pyconvert.runtime.embedded.startup import *";

    private static final JvmVariables VARIABLES = new JvmVariables();

    private static @Nullable EmbeddedPython loaded;

    final JvmExit exit = new JvmExit(this);

    private final Keys keys = new Keys(new AtomicLong(1));
    private final Gate gate = new Gate();
    private final PythonEnvironment environment;
    private final Path ownPackage;
    private final Set<EnvironmentRequest> satisfied = new HashSet<>();
    private final boolean ownJep;
    private boolean started;

    @SuppressWarnings("UnusedVariable") // JNA unloads a library once it is unreachable.
    private final @Nullable NativeLibrary libpython;

    private final @Nullable String base;

    private EmbeddedPython(EnvironmentRequest request) {
        base = request.base();
        environment = Environments.resolve(request);
        ownPackage = ModuleFolders.ownPackage(request.cacheDirectory());
        ownJep = configureJep(environment);
        libpython = ownJep ? loadLibpython(environment) : null;
        satisfied.add(request);
    }

    /** Loads CPython, or checks that the one already loaded will do. */
    public static synchronized EmbeddedPython load(EnvironmentRequest request, Map<String, String> variables) {
        VARIABLES.set(variables, loaded != null);
        if (loaded == null) {
            loaded = new EmbeddedPython(request);
        } else if (!loaded.satisfied.contains(request)) {
            loaded.checkSatisfies(request);
            loaded.satisfied.add(request);
        }
        return loaded;
    }

    @Override
    public PythonEnvironment environment() {
        return environment;
    }

    @Override
    public Keys keys() {
        return keys;
    }

    @Override
    public Gate gate() {
        return gate;
    }

    /** Counts an application context until the result is run. The JVM's exit waits for those that are closing. */
    public Runnable openContext(Duration shutdownTimeout) {
        return exit.open(shutdownTimeout);
    }

    /** Whether just one application context is open. */
    public boolean hasOneContext() {
        return exit.contexts.get() == 1;
    }

    @Override
    public Channel open() {
        return new JepChannel(openInterpreter(), this, true);
    }

    /** A channel whose requests carry no releases, which would run finalizers and so might block. */
    public JepChannel openAside() {
        return new JepChannel(openInterpreter(), this, false);
    }

    private synchronized SharedInterpreter openInterpreter() {
        SharedInterpreter interpreter;
        try {
            interpreter = started || !ownJep ? new SharedInterpreter() : JvmSignals.keptDuring(SharedInterpreter::new);
        } catch (Error | JepException e) {
            throw new PythonEnvironmentException(
                    "Jep could not start " + environment.executable() + ": " + e,
                    "Check that Jep was built for this Python, or delete the environment so that it is rebuilt.",
                    e);
        }
        if (!started) {
            start(interpreter);
            started = true;
            exit.register();
        }
        interpreter.exec(IMPORT);
        return interpreter;
    }

    private void start(SharedInterpreter interpreter) {
        interpreter.exec("import sys");
        Path prefix = Path.of(interpreter.getValue("sys.prefix", String.class));
        if (!ownJep && !prefix.equals(environment.prefix())) {
            interpreter.close();
            throw new PythonEnvironmentException(
                    "Conflict: Jep is already running Python in " + prefix + ", but pyconvert would use "
                            + environment.prefix() + ". A JVM can hold only one Python.",
                    "Set pyconvert.python.executable to the Python that Jep is running.");
        }
        interpreter.set("folder", ownPackage.toString());
        interpreter.exec("sys.path.append(folder); " + IMPORT);
        interpreter.invoke("start", gate, ownJep);
    }

    /** Returns false if the application started Jep itself. */
    private static boolean configureJep(PythonEnvironment environment) {
        try {
            MainInterpreter.setJepLibraryPath(environment.jepLibrary().toString());
        } catch (IllegalStateException alreadyStarted) {
            return false;
        }
        MainInterpreter.setInitParams(
                PyConfig.python().setProgramName(environment.executable().toString()));
        // Jep's default enquirer scans the whole class path first.
        SharedInterpreter.setConfig(new JepConfig().setClassEnquirer(new NamingConventionClassEnquirer(true)));
        return true;
    }

    /** Extension modules need libpython's symbols to be global, which {@code System.load} does not arrange. */
    private static @Nullable NativeLibrary loadLibpython(PythonEnvironment environment) {
        String path = environment.libpython().toString();
        try {
            if (Platform.isWindows()) {
                System.load(path);
                return null;
            }
            return NativeLibrary.getInstance(path);
        } catch (UnsatisfiedLinkError e) {
            throw new PythonEnvironmentException(
                    "The JVM cannot load " + path + ": " + e.getMessage(),
                    "Use a Python that was built for the same processor and C library as this JVM.",
                    e);
        }
    }

    private void checkSatisfies(EnvironmentRequest request) {
        String running = environment.executable().toString();
        boolean namesAnother = request.executable() != null
                || (request.base() != null && !request.base().equals(base));
        String problem;
        try {
            PythonEnvironment wanted = Environments.resolve(
                    namesAnother
                            ? request
                            : new EnvironmentRequest(
                                    running,
                                    null,
                                    request.requirements(),
                                    request.requirementsFile(),
                                    request.cacheDirectory()));
            if (wanted.prefix().equals(environment.prefix())) {
                return;
            }
            problem = "This application context asks for " + wanted.executable() + ".";
        } catch (PythonEnvironmentException e) {
            if (namesAnother) {
                throw e;
            }
            problem = "It does not suit this application context: " + e.getMessage();
        }
        throw new PythonEnvironmentException(
                "Conflict: this JVM already runs " + running + ", and can hold only one Python. " + problem,
                "Give every context the same pyconvert.python.executable and requirements, or restart the JVM.");
    }
}
