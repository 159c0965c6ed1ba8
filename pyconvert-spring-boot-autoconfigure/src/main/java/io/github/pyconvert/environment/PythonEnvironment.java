package io.github.pyconvert.environment;

import java.nio.file.Path;

/**
 * An environment that has been checked and can be run.
 *
 * @param executable the environment's own interpreter, with symbolic links not resolved
 * @param version such as {@code 3.12.1}
 * @param prefix its {@code sys.prefix}
 * @param libpython the shared library to load before Jep's, if it is to be embedded
 * @param jepLibrary Jep's native library, likewise
 * @param origin how it was chosen
 */
public record PythonEnvironment(
        Path executable, String version, Path prefix, Path libpython, Path jepLibrary, Origin origin) {

    /** How an environment was chosen. */
    public enum Origin {
        /** Named by {@code pyconvert.python.executable}. */
        CONFIGURED,
        /** The active venv or conda environment. */
        ACTIVE,
        /** Built by pyconvert, in this run or an earlier one. */
        BUILT
    }
}
