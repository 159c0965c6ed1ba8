package io.github.pyconvert.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs code in a JVM of its own, for faults that would kill or hang this one. */
public final class Forks {

    private Forks() {}

    /** Runs a static method with no parameters, which must end well. Returns what it printed. */
    public static String call(Class<?> owner, String method, String... jvmOptions) {
        return run(Map.of(), List.of(jvmOptions), Forks.class, owner.getName(), method);
    }

    public static String run(
            Map<String, String> environment, List<String> jvmOptions, Class<?> main, String... arguments) {
        return execute(environment, command(jvmOptions, main, arguments));
    }

    public static List<String> command(List<String> jvmOptions, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-XX:TieredStopAtLevel"))
                .forEach(command::add);
        Stream.of("pyconvert.python.base", "pyconvert.processes", "test.requirements")
                .filter(name -> System.getProperty(name) != null)
                .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
        command.addAll(jvmOptions);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return command;
    }

    /** Runs any command, which must end well. */
    public static String execute(Map<String, String> environment, List<String> command) {
        try {
            Path output = Files.createTempFile("fork", ".log");
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
            builder.environment().putAll(environment);
            Process process = builder.start();
            boolean ended = process.waitFor(Long.getLong("soak.calls", 0) > 0 ? 60 : 4, TimeUnit.MINUTES);
            process.destroyForcibly();
            String printed = Files.readString(output);
            Files.delete(output);
            assertThat(ended).as("It hung:%n%s", printed).isTrue();
            assertThat(process.exitValue()).as("It failed:%n%s", printed).isZero();
            return printed;
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns rather than exits, so that a thread which would keep an application alive shows as a hang. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        Method method = Class.forName(arguments[0]).getDeclaredMethod(arguments[1]);
        method.setAccessible(true);
        method.invoke(null);
    }
}
