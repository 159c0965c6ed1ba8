package io.github.pyconvert.sample;

import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import java.util.List;

/** The model of {@code python/flowers.py}. It stays in Python, and Java holds it as a {@link Classifier}. */
@PythonModule("flowers")
interface Flowers {

    @PyTimeout("2m")
    Classifier train();

    @PyTimeout("${pyconvert.timeout}")
    interface Classifier {

        List<Prediction> predict(List<Flower> flowers);

        /** The share of right answers in cross-validation. */
        @PyAttribute
        double accuracy();
    }

    /** In centimetres. */
    record Flower(double sepalLength, double sepalWidth, double petalLength, double petalWidth) {}

    record Prediction(Species species, double probability) {}

    enum Species {
        SETOSA,
        VERSICOLOR,
        VIRGINICA
    }
}
