package io.github.pyconvert.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

import io.github.pyconvert.environment.EnvironmentRequest;
import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.PythonEnvironment;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class PythonEnvironmentFailureAnalyzerTests {

    @Test
    void failedStartShowsCauseAndFix(@TempDir Path cache, CapturedOutput output) {
        EnvironmentRequest request = new EnvironmentRequest("no-such-python", null, List.of(), null, cache);
        SpringApplication application = new SpringApplication(Object.class);
        application.setWebApplicationType(WebApplicationType.NONE);
        application.addInitializers((GenericApplicationContext context) ->
                context.registerBean(PythonEnvironment.class, () -> Environments.resolve(request)));

        assertThatRuntimeException().isThrownBy(application::run);

        assertThat(output.getAll())
                .containsSubsequence(
                        "APPLICATION FAILED TO START",
                        "Description:",
                        "is 'no-such-python'",
                        "Action:",
                        "Set pyconvert.python.executable");
    }
}
