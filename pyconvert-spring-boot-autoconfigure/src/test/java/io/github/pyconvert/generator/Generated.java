package io.github.pyconvert.generator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.autoconfigure.PyConvertAutoConfiguration;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Runs the generator as a user does, in a JVM of its own, and then a program that is written against its output. */
record Generated(Path folder, String report) {

    static final String PACKAGE = "generated";

    static List<String> properties(Path folder, String modules) {
        return List.of(
                TestPython.REQUIREMENTS,
                "pyconvert.generate.modules=" + modules,
                "pyconvert.generate.package=" + PACKAGE,
                "pyconvert.generate.directory=" + folder.resolve("src"));
    }

    static Generated from(Path folder, String modules) {
        String[] arguments =
                properties(folder, modules).stream().map(each -> "--" + each).toArray(String[]::new);
        return new Generated(folder, Forks.run(Map.of(), List.of(), Application.class, arguments));
    }

    Path file(String type) {
        return folder.resolve("src/" + PACKAGE + "/" + type + ".java");
    }

    /** The program is a {@code Consumer<ApplicationContext>} among the test resources. It runs under both levels of defaults. */
    void run(String program) throws Exception {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of(
                "-Xlint:all,-path",
                "-Xdoclint:all,-missing",
                "-Werror",
                "-proc:none",
                "-encoding",
                "US-ASCII",
                "-d",
                classes.toString(),
                "src/test/resources/programs/" + program + ".java"));
        try (Stream<Path> files = Files.list(file(program).getParent())) {
            files.map(Path::toString).forEach(arguments::add);
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            @SuppressWarnings("unchecked")
            Consumer<ApplicationContext> test = (Consumer<ApplicationContext>)
                    loader.loadClass(PACKAGE + "." + program).getConstructor().newInstance();
            for (int defaults : List.of(1, 2)) {
                TestPython.runner("pyconvert.contracts=fail", "pyconvert.defaults=" + defaults)
                        .withClassLoader(loader)
                        .withInitializer(context ->
                                AutoConfigurationPackages.register((BeanDefinitionRegistry) context, PACKAGE))
                        .run(context -> {
                            assertThat(context).hasNotFailed();
                            test.accept(context);
                        });
            }
        }
    }

    @ImportAutoConfiguration(PyConvertAutoConfiguration.class)
    static class Application {

        public static void main(String[] arguments) {
            new SpringApplicationBuilder(Application.class)
                    .web(WebApplicationType.NONE)
                    .run(arguments);
        }

        /** As a bean that needs an interface which has not been generated yet. */
        @Bean
        Runnable needy(Appendable missing) {
            return () -> {};
        }
    }
}
