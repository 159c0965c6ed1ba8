package io.github.pyconvert.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.MediaType;
import org.springframework.web.client.RestClient;

/** Runs the jar with an empty cache, and with no Python, compiler or anything else on the PATH. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class OnlyJavaIT {

    @TempDir
    static Path temp;

    private static Process application;
    private static Path python;
    private static RestClient client;

    @BeforeAll
    @Timeout(900)
    static void start() throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-jar",
                        System.getProperty("sample.jar"),
                        "--spring.profiles.active=processes",
                        "--server.port=0",
                        "--pyconvert.python.cache-directory=" + temp.resolve("the cache"))
                .redirectErrorStream(true)
                .redirectOutput(temp.resolve("log").toFile());
        command.environment().keySet().removeAll(Set.of("VIRTUAL_ENV", "CONDA_PREFIX"));
        command.environment().put("PATH", temp.resolve("nothing").toString());

        application = command.start();
        python = Path.of(logged("Running Python 3\\.14\\.3 from (.*) in 2 worker"));
        client = RestClient.create("http://127.0.0.1:" + logged("started on port (\\d+)"));
    }

    private static String logged(String pattern) throws Exception {
        while (true) {
            String log = Files.readString(temp.resolve("log"));
            Matcher matcher = Pattern.compile(pattern).matcher(log);
            if (matcher.find()) {
                return matcher.group(1);
            }
            assertThat(application.isAlive()).as(log).isTrue();
            Thread.sleep(200);
        }
    }

    @AfterAll
    static void stop() throws InterruptedException {
        application.destroy();
        application.waitFor();
    }

    @Test
    void servesPredictionsFromThePythonInItsJar() throws IOException {
        String predictions = client.post()
                .uri("/flowers/predictions")
                .contentType(MediaType.APPLICATION_JSON)
                .body(FlowerControllerTests.ONE_OF_EACH)
                .retrieve()
                .body(String.class);

        assertThat(predictions).containsSubsequence("SETOSA", "VERSICOLOR", "VIRGINICA");
        assertThat(python.toRealPath()).startsWith(temp.resolve("the cache/interpreters"));
    }

    @Test
    void pythonHasCertificatesWithNoVariableSet() throws IOException {
        ProcessBuilder command = new ProcessBuilder(python.toString(), "-c", """
                import ssl, sys
                for file in None, sys.base_prefix + '/ssl/jvm.pem':
                    print(len(ssl.create_default_context(cafile=file).get_ca_certs()))
                """).redirectErrorStream(true);
        command.environment().clear();

        assertThat(new String(command.start().getInputStream().readAllBytes(), UTF_8))
                .matches("([1-9]\\d*\n){2}");
    }
}
