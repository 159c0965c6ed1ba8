package io.github.pyconvert.environment;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.util.StringUtils;

/** What this package needs to know about the machine, as a value that a test can vary. */
record Host(Map<String, String> variables, String osName, Path javaHome, Path userHome) {

    static Host current() {
        return new Host(
                System.getenv(),
                System.getProperty("os.name"),
                Path.of(System.getProperty("java.home")),
                Path.of(System.getProperty("user.home")));
    }

    boolean isWindows() {
        return osName.startsWith("Windows");
    }

    boolean isMac() {
        return osName.startsWith("Mac");
    }

    /** The value of an environment variable, or the empty string. */
    String variable(String name) {
        if (isWindows()) {
            // Windows ignores case in names, and its own spelling of PATH is Path.
            for (Map.Entry<String, String> variable : variables.entrySet()) {
                if (variable.getKey().equalsIgnoreCase(name)) {
                    return variable.getValue();
                }
            }
        }
        return variables.getOrDefault(name, "");
    }

    Path cacheDirectory() {
        Path configured = Path.of(variable(isWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME"));
        if (configured.isAbsolute()) {
            return configured.resolve("pyconvert");
        }
        // The JVM reports "?" as the home of a user with no passwd entry, which is common in containers.
        Path home = userHome.isAbsolute() ? userHome : Path.of(variable("HOME"));
        return home.resolve(isWindows() ? "AppData/Local" : isMac() ? "Library/Caches" : ".cache")
                .resolve("pyconvert");
    }

    /** The interpreter of a venv or conda environment. */
    Path pythonIn(Path prefix) {
        if (!isWindows()) {
            return prefix.resolve("bin/python");
        }
        Path conda = prefix.resolve("python.exe");
        return Files.exists(conda) ? conda : prefix.resolve("Scripts/python.exe");
    }

    /** The executable files that a path or command name can mean, in PATH order. */
    List<Path> find(String... commands) {
        List<Path> found = new ArrayList<>();
        for (String folder : StringUtils.tokenizeToStringArray(variable("PATH"), File.pathSeparator)) {
            for (String command : commands) {
                if (!isPath(command)) {
                    addIfExecutable(new File(folder, command), found);
                }
            }
        }
        for (String command : commands) {
            if (isPath(command)) {
                addIfExecutable(new File(command), found);
            }
        }
        return found;
    }

    private static boolean isPath(String command) {
        return command.contains("/") || command.contains(File.separator);
    }

    private void addIfExecutable(File file, List<Path> found) {
        File program = isWindows() && !file.isFile() ? new File(file + ".exe") : file;
        if (program.isFile() && program.canExecute()) {
            found.add(program.toPath().toAbsolutePath());
        }
    }

    /** A command that sees this host's variables and no others. */
    ProcessBuilder command(List<String> arguments) {
        ProcessBuilder builder = new ProcessBuilder(arguments).redirectErrorStream(true);
        builder.environment().keySet().retainAll(variables.keySet());
        // Values that are left alone keep their bytes, even those that the JVM's locale cannot decode.
        variables.forEach((name, value) -> {
            if (!value.equals(builder.environment().get(name))) {
                builder.environment().put(name, value);
            }
        });
        return builder;
    }

    /** Leaves out the variables, which may hold secrets. */
    @Override
    public String toString() {
        return osName;
    }
}
