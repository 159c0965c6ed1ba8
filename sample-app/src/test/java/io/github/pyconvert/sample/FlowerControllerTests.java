package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.Python;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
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

        /** Four callers ask for predictions for as long as something else goes on, and every answer must be right. */
        void whileUnderLoad(Runnable events) {
            AtomicBoolean over = new AtomicBoolean();
            Runnable caller = () -> {
                do {
                    assertThat(predict(ONE_OF_EACH))
                            .bodyJson()
                            .extractingPath("$[*].species")
                            .asArray()
                            .containsExactly("SETOSA", "VERSICOLOR", "VIRGINICA");
                    answers.incrementAndGet();
                } while (!over.get());
            };
            List<CompletableFuture<Void>> callers = Stream.generate(
                            () -> CompletableFuture.runAsync(caller, work -> new Thread(work).start()))
                    .limit(4)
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
        void servesSeveralCallersAtOnce() {
            whileUnderLoad(this::awaitAnswers);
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
        void servesThroughAKillAndARetirement(@Autowired Python python) {
            whileUnderLoad(() -> {
                for (Consumer<ProcessHandle> end :
                        List.<Consumer<ProcessHandle>>of(ProcessHandle::destroyForcibly, ProcessHandle::destroy)) {
                    awaitAnswers();
                    ProcessHandle home = ProcessHandle.of(
                                    python.eval("__import__('os').getpid()").to(long.class))
                            .orElseThrow();
                    end.accept(home);
                    await().atMost(Duration.ofMinutes(1)).until(() -> !home.isAlive());
                }
                awaitAnswers();
            });
        }

        @Test
        void modelIsTrainedAgainWhenItsProcessEnds(@Autowired Python python) {
            assertThatExceptionOfType(PyProcessException.class).isThrownBy(() -> python.exec("import os; os._exit(3)"));

            assertThat(predict(ONE_OF_EACH))
                    .bodyJson()
                    .extractingPath("$[0].species")
                    .isEqualTo("SETOSA");
        }
    }
}
