package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.springframework.core.io.Resource;
import org.springframework.core.io.UrlResource;
import org.springframework.util.FileSystemUtils;

/** One real environment, built once for all tests, and ways to vary the machine around it. */
final class Fixtures {

    /** Each JVM that runs tests has its own, which its children share. */
    static final Path FOLDER = Path.of(
                    "target/environment-tests", System.getenv().getOrDefault("TEST_FORK", "only"))
            .toAbsolutePath();

    static final Path CACHE = FOLDER.resolve("cache");

    private static PythonEnvironment built;

    private Fixtures() {}

    static synchronized PythonEnvironment built() throws IOException {
        if (built == null) {
            clearAllButJep();
            wheel(
                    FOLDER,
                    "alpha",
                    "Provides-Extra: good\nRequires-Dist: beta>=1; extra == 'good'\nProvides-Extra: bad\nRequires-Dist: absent; extra == 'bad'\n");
            wheel(FOLDER, "beta", "");
            Files.writeString(FOLDER.resolve("requirements.txt"), "-r nested.txt  # comment\n");
            Files.writeString(FOLDER.resolve("nested.txt"), "./alpha-1.0-py3-none-any.whl\n");
            jar(
                    FOLDER.resolve("app.jar"),
                    Map.of(
                            "requirements.txt",
                            FOLDER.resolve("beta-1.0-py3-none-any.whl").toString()));
            Path config = Files.writeString(
                    FOLDER.resolve("elsewhere.conf"),
                    "[install]\nuser = true\nprefix = " + FOLDER.resolve("elsewhere"));
            // A machine that has its own PIP_CONFIG_FILE may need it to reach its index.
            String configFile = System.getenv().getOrDefault("PIP_CONFIG_FILE", config.toString());
            built = Environments.resolve(request(CACHE), host("PIP_CONFIG_FILE", configFile));
        }
        return built;
    }

    /** Compiling Jep is most of the time that the build takes, so a later run keeps the wheel. */
    private static void clearAllButJep() throws IOException {
        for (Path folder : List.of(FOLDER, CACHE)) {
            try (Stream<Path> children = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
                for (Path child : children.toList()) {
                    if (!CACHE.resolve(JepWheel.FOLDER).startsWith(child)) {
                        FileSystemUtils.deleteRecursively(child);
                    }
                }
            }
        }
    }

    static EnvironmentRequest request(Path cache) throws IOException {
        Resource packaged = new UrlResource("jar:" + FOLDER.resolve("app.jar").toUri() + "!/requirements.txt");
        return new EnvironmentRequest(
                null, null, List.of(FOLDER.resolve("requirements.txt").toString()), packaged, cache);
    }

    /** This machine with no active environment, and with the given names and values as variables. */
    static Host host(String... pairs) {
        Host real = Host.current();
        Map<String, String> variables = new HashMap<>(real.variables());
        variables.keySet().removeAll(Set.of("VIRTUAL_ENV", "CONDA_PREFIX", "JAVA_HOME"));
        for (int i = 0; i < pairs.length; i += 2) {
            variables.put(pairs[i], pairs[i + 1]);
        }
        return new Host(variables, real.osName(), real.javaHome(), real.userHome());
    }

    /** A request for worker processes, whose environment needs no Jep. */
    static EnvironmentRequest forWorkers(Path cache, Installer installer, String... requirements) {
        return new EnvironmentRequest(null, null, List.of(requirements), null, cache, false, installer);
    }

    /** Spares a new cache the compilation of Jep. */
    static void copyJepTo(Path cache) throws IOException {
        built();
        FileSystemUtils.copyRecursively(CACHE.resolve(JepWheel.FOLDER), cache.resolve(JepWheel.FOLDER));
        Cache.seal(cache);
    }

    /** What a program prints in the environment. */
    static String output(PythonEnvironment environment, Host host, String program) throws IOException {
        StringJoiner lines = new StringJoiner("\n");
        new ChildProcess(Credentials.UNKNOWN, lines::add)
                .run(host.command(List.of(environment.executable().toString(), "-")), program, Duration.ofMinutes(1));
        return lines.toString();
    }

    /** The installed packages, as in {@code alpha==1.0}. */
    static List<String> installed(PythonEnvironment environment) throws IOException {
        return output(
                        environment,
                        host(),
                        "import importlib.metadata as m\nfor d in m.distributions(): print(f'{d.name}=={d.version}')")
                .lines()
                .toList();
    }

    static Path basePython() throws IOException {
        return built().executable().toRealPath();
    }

    /** Makes a venv without pip, copies the shared one's other packages into it, and returns their folder. */
    static Path copyOfBuilt(Path venv) throws IOException {
        run(basePython().toString(), "-m", "venv", "--without-pip", venv.toString());
        Path packages = built().jepLibrary().getParent().getParent();
        Path copy = venv.resolve(built().prefix().relativize(packages));
        try (Stream<Path> children = Files.list(packages)) {
            for (Path child : children.filter(
                            path -> path.getFileName().toString().matches("(jep|alpha|beta).*"))
                    .toList()) {
                FileSystemUtils.copyRecursively(child, copy.resolve(child.getFileName()));
            }
        }
        return copy;
    }

    static void run(String... command) throws IOException {
        new ChildProcess(Credentials.UNKNOWN, line -> {})
                .run(host().command(List.of(command)), "", Duration.ofMinutes(1));
    }

    static Path script(Path file, String body) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, "#!/bin/sh\n" + body + "\n");
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    static Path jar(Path file, Map<String, String> entries) throws IOException {
        Files.createDirectories(file.getParent());
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                jar.putNextEntry(new JarEntry(entry.getKey()));
                jar.write(entry.getValue().getBytes(UTF_8));
            }
        }
        return file;
    }

    private static void wheel(Path folder, String name, String metadata) throws IOException {
        wheel(folder, name, "1.0", metadata);
    }

    static Path wheel(Path folder, String name, String version, String metadata) throws IOException {
        String info = name + "-" + version + ".dist-info/";
        return jar(
                folder.resolve(name + "-" + version + "-py3-none-any.whl"),
                Map.of(
                        name + "/__init__.py", "",
                        info + "METADATA",
                                "Metadata-Version: 2.1\nName: " + name + "\nVersion: " + version + "\n" + metadata,
                        info + "WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
                        info + "RECORD", ""));
    }

    static List<Path> tree(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(path -> !path.toString().contains("__pycache__"))
                    .sorted()
                    .toList();
        }
    }

    static String sha256(Path file) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
    }
}
