package io.github.pyconvert.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.Python;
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

        MvcTestResult predict(String json) {
            return mvc.post()
                    .uri("/flowers/predictions")
                    .contentType(MediaType.APPLICATION_JSON)
                    .content(json)
                    .exchange();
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
        void modelIsTrainedAgainWhenItsProcessEnds(@Autowired Python python) {
            assertThatExceptionOfType(PyProcessException.class).isThrownBy(() -> python.exec("import os; os._exit(3)"));

            assertThat(predict(ONE_OF_EACH))
                    .bodyJson()
                    .extractingPath("$[0].species")
                    .isEqualTo("SETOSA");
        }
    }
}
