package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonProcesses;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestClassOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

/** Embedded comes first, because its environment then serves the worker processes too. */
@TestClassOrder(ClassOrderer.ClassName.class)
class FlowerControllerTests {

    static final String ONE_OF_EACH = """
            [{"sepalLength": 5.0, "sepalWidth": 3.4, "petalLength": 1.5, "petalWidth": 0.2},
             {"sepalLength": 5.9, "sepalWidth": 2.8, "petalLength": 4.3, "petalWidth": 1.3},
             {"sepalLength": 6.6, "sepalWidth": 3.0, "petalLength": 5.6, "petalWidth": 2.0}]""";

    abstract static class InEitherMode {

        @Autowired
        MockMvcTester mvc;

        final AtomicInteger answers = new AtomicInteger();

        MvcTestResult predict(String json) {
            return mvc.post()
                    .uri("/flowers/predictions")
                    .contentType(MediaType.APPLICATION_JSON)
                    .content(json)
                    .exchange();
        }

        /** Six callers each ask about one flower for as long as something else goes on, and every answer must be right. */
        void whileUnderLoad(Runnable events) {
            AtomicBoolean over = new AtomicBoolean();
            List<String> flowers = ONE_OF_EACH
                    .lines()
                    .map(line -> line.substring(1, line.length() - 1))
                    .toList();
            IntConsumer caller = species -> {
                do {
                    assertThat(mvc.post()
                                    .uri("/flowers/prediction")
                                    .contentType(MediaType.APPLICATION_JSON)
                                    .content(flowers.get(species)))
                            .bodyJson()
                            .extractingPath("$.species")
                            .isEqualTo(
                                    List.of("SETOSA", "VERSICOLOR", "VIRGINICA").get(species));
                    answers.incrementAndGet();
                } while (!over.get());
            };
            List<CompletableFuture<Void>> callers = IntStream.range(0, 6)
                    .mapToObj(i ->
                            CompletableFuture.runAsync(() -> caller.accept(i % 3), work -> new Thread(work).start()))
                    .toList();
            try {
                events.run();
            } finally {
                over.set(true);
                callers.forEach(CompletableFuture::join);
            }
        }

        void awaitAnswers() {
            int before = answers.get();
            await().atMost(Duration.ofMinutes(1)).until(() -> answers.get() > before + 20);
        }

        @Test
        void servesSeveralCallersThroughARestart(@Autowired PythonProcesses processes) {
            whileUnderLoad(() -> {
                awaitAnswers();
                processes.restart().join();
                awaitAnswers();
            });
        }

        @Test
        void predictsSpecies() {
            MvcTestResult result = predict(ONE_OF_EACH);

            assertThat(result)
                    .bodyJson()
                    .extractingPath("$[*].species")
                    .asArray()
                    .containsExactly("SETOSA", "VERSICOLOR", "VIRGINICA");
            assertThat(result)
                    .bodyJson()
                    .extractingPath("$[?(@.probability > 0.8 && @.probability < 1)]")
                    .asArray()
                    .hasSize(3);
            assertThat(predict("[]")).bodyJson().isStrictlyEqualTo("[]");
        }

        @Test
        void reportsItsAccuracy() {
            assertThat(mvc.get().uri("/flowers/model"))
                    .bodyJson()
                    .extractingPath("$.accuracy")
                    .convertTo(Double.class)
                    .satisfies(accuracy -> assertThat(accuracy).isBetween(0.9, 1.0));
        }

        @Test
        void missingMeasurementIsABadRequest() {
            assertThat(predict("[{\"sepalLength\": 5.0}]")).hasStatus(HttpStatus.BAD_REQUEST);
        }
    }

    @Nested
    @WebMvcTest(FlowerController.class)
    class Embedded extends InEitherMode {}

    @Nested
    @WebMvcTest(FlowerController.class)
    @ActiveProfiles("processes")
    class InWorkerProcesses extends InEitherMode {

        @Test
        void servesThroughARetirement(@Autowired Python python) {
            whileUnderLoad(() -> {
                awaitAnswers();
                ProcessHandle home = ProcessHandle.of(
                                python.eval("__import__('os').getpid()").to(long.class))
                        .orElseThrow();
                home.destroy();
                await().atMost(Duration.ofMinutes(1)).until(() -> !home.isAlive());
                awaitAnswers();
            });
        }

        @Test
        void servesWhileAProcessThatWasKilledIsReplaced(@Autowired Python python) {
            whileUnderLoad(() -> {
                assertThatExceptionOfType(PyProcessException.class)
                        .isThrownBy(() -> python.exec("import os; os.kill(os.getpid(), 9)"));
                awaitAnswers();
                assertThat(python.withTimeout(Duration.ofMinutes(1))
                                .eval("'flowers' in __import__('sys').modules")
                                .to(boolean.class))
                        .isTrue();
                awaitAnswers();
            });
        }
    }
}
