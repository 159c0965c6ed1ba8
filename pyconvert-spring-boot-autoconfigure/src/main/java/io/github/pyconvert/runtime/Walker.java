package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.environment.WalkerFolder;
import java.nio.file.Path;

/** Loads the C loops that read many values at once. Nothing but speed depends on them. */
final class Walker {

    private static final String PY = "_pyconvert.runtime.walker:";

    private Walker() {}

    /** Returns {@code C}, or {@code Python} and the reason. Runs on a lane. */
    static String start(Interpreter interpreter, Path cacheDirectory) {
        String folder = null;
        String unusable = null;
        try {
            folder = WalkerFolder.in(cacheDirectory).toString();
        } catch (PythonEnvironmentException e) {
            unusable = e.getMessage();
        }
        Object lack = interpreter.ask(PY + "start", folder, unusable);
        return lack == null ? "C" : "Python (" + lack + ")";
    }
}
