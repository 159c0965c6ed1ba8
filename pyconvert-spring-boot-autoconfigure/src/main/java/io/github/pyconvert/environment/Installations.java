package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds interpreters without running them. */
final class Installations {

    private static final String[] VERSIONED = {"python3.14", "python3.13", "python3.12", "python3.11", "python3.10"};

    private Installations() {}

    /** The interpreter that a property names by path or command name. */
    static Path named(String name, String property, Host host) {
        List<Path> found = host.find(name);
        if (found.isEmpty()) {
            throw new PythonEnvironmentException(
                    property + " is '" + name + "', which is neither an executable file nor a command on the PATH.",
                    "Set " + property + " to a Python interpreter, such as " + host.pythonIn(Path.of(".venv"))
                            + ", or remove it.");
        }
        return behindShim(found.get(0), host);
    }

    /** The interpreters on the PATH, in its order, and those with a version in their name last. */
    static List<Path> onPath(Host host) {
        return Stream.concat(host.find("python3", "python").stream(), host.find(VERSIONED).stream())
                .map(python -> behindShim(python, host))
                .toList();
    }

    /** A pyenv shim takes longer than the rest of a warm start, so follow it here when its choice is plain. */
    private static Path behindShim(Path python, Host host) {
        Path folder = python.getParent();
        if (folder == null || !folder.endsWith("shims")) {
            return python;
        }
        try {
            String version = pyenvVersion(folder.resolveSibling("version"), host);
            Path target = folder.resolveSibling("versions")
                    .resolve(version)
                    .resolve("bin")
                    .resolve(python.getFileName());
            return Files.isExecutable(target) ? target : python;
        } catch (IOException | InvalidPathException ex) {
            return python;
        }
    }

    private static String pyenvVersion(Path globalFile, Host host) throws IOException {
        String chosen = host.variable("PYENV_VERSION");
        for (Path folder = Path.of(host.variable("PYENV_DIR")).toAbsolutePath();
                chosen.isEmpty();
                folder = folder.getParent()) {
            if (folder == null) {
                chosen = Files.readString(globalFile);
                break;
            }
            Path local = folder.resolve(".python-version");
            chosen = Files.isRegularFile(local) ? Files.readString(local) : "";
        }
        return chosen.strip().split("[\\s:]", 2)[0];
    }
}
