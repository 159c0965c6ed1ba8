package io.github.pyconvert.client;

import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyKeywords;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.ParameterizedTypeReference;

@SpringBootTest(
        classes = ObjectInterfaceTests.Application.class,
        properties = "short=100ms",
        webEnvironment = SpringBootTest.WebEnvironment.NONE)
class ObjectInterfaceTests {

    private static final double[][] ROWS = {{1, 2}, {3, 4}};

    record Options(int maxDepth) {}

    interface Model extends AutoCloseable {
        double[] predict(double[][] rows);

        List<List<Double>> predictProba(List<String> rows, @PyKeyword double temperature);

        String setParams(@PyKeywords Map<String, Object> parameters);

        CompletableFuture<String> explain();

        @PyTimeout("${short}")
        void train();

        @PyAttribute
        int getScale();

        @PyAttribute
        boolean isFitted();

        @PyAttribute
        @PyName("classes_")
        List<String> classes();

        default double first() {
            return predict(ROWS)[0];
        }

        @Override
        void close();
    }

    interface Predictor<T> {
        T predict(double[][] rows);
    }

    interface Wrong {
        void predictProbs(List<String> rows);

        void train(int epochs);
    }

    @PythonModule("models")
    interface Models {
        Model load(int scale);

        @PyName("load")
        Py handle(int scale);

        int scaleOf(Model model);

        String forecast(int series, @PyKeyword int lag1, @PyKeywords Map<String, Integer> others);

        AutoCloseable opened();

        @PyAttribute
        @PyName("VERSION")
        int version();
    }

    @EnablePython(modules = Models.class)
    static class Application {}

    @Autowired
    Models models;

    @Autowired
    Python python;

    @BeforeEach
    void clearEvents() {
        python.exec("from models import events; events.clear()");
    }

    @Test
    void anObjectsMethodsGetAllThatAModulesFunctionsGet() {
        assertThat(together(4, scale -> {
                    try (Model model = models.load(scale)) {
                        assertThat(model.predict(ROWS)).containsExactly(3.0 * scale, 7.0 * scale);
                        assertThat(model.predictProba(List.of("a"), 0.5)).containsExactly(List.of(0.5, 0.0));
                        assertThat(model.explain().join()).isEqualTo("because");
                        assertThatThrownBy(model::train).isInstanceOf(PyTimeoutException.class);
                        assertThat(model.first()).isEqualTo(3.0 * scale);
                        return models.scaleOf(model);
                    }
                }))
                .containsExactly(0, 1, 2, 3);
    }

    @Test
    void anAttributeIsReadOnEachCallAndNotBefore() {
        Model model = models.load(2);
        assertThat(python.eval("events")).hasToString("[]");

        assertThat(model.getScale()).isEqualTo(2);
        model.setParams(Map.of("scale", 5));
        assertThat(model.getScale()).isEqualTo(5);
        assertThat(model.isFitted()).isTrue();
        assertThat(model.classes()).containsExactly("no", "yes");
        assertThat(models.version()).isEqualTo(3);
    }

    @Test
    void aMapIsSpreadAndAKeywordTakesTheFunctionsSpelling() {
        Model model = models.load(1);

        assertThat(model.setParams(Map.of("options", new Options(4), "C", 1)))
                .isEqualTo("(Options(max_depth=4), {'C': 1})");
        assertThat(model.setParams(null)).isEqualTo("(None, {})");
        assertThat(models.forecast(0, 7, Map.of("lag2", 8))).isEqualTo("(7, {'lag2': 8})");
        assertThatThrownBy(() -> models.forecast(0, 7, Map.of("lag_1", 8)))
                .hasMessageContaining("multiple values for keyword argument 'lag_1'");
    }

    @Test
    void closingCallsTheObjectsCloseOnceAndReleasesIt() throws Exception {
        Model model = models.load(1);
        model.close();
        model.close();
        assertThat(python.eval("events")).hasToString("['closed']");
        assertThatIllegalStateException().isThrownBy(model::first).withMessageContaining("closed");

        models.opened().close();
        assertThat(python.eval("events[-1].closed").to(boolean.class)).isTrue();
    }

    @Test
    void aCallableRunsTheNamedMethodIfItHasOneButNeverForTheJdksInterfaces() {
        Py model = models.handle(1);

        assertThat(model.to(new ParameterizedTypeReference<Predictor<List<Integer>>>() {})
                        .predict(ROWS))
                .containsExactly(3, 7);
        assertThat(python.eval("len")
                        .to(new ParameterizedTypeReference<Predictor<Integer>>() {})
                        .predict(ROWS))
                .isEqualTo(2);
        assertThat(model.to(new ParameterizedTypeReference<Function<Integer, String>>() {})
                        .apply(1))
                .isEqualTo("called");
    }

    @Test
    void anObjectThatDoesNotMatchIsRefusedWhenItIsBound() {
        assertThatExceptionOfType(PyConversionException.class)
                .isThrownBy(() -> models.handle(1).to(Wrong.class))
                .matches(PyConversionException::isRefusal)
                .withMessageContainingAll(
                        "predictProbs: Model has no method predict_probs. The nearest names are [predict_proba, ",
                        "train: Model.train() cannot take these arguments: too many positional arguments");
    }
}
