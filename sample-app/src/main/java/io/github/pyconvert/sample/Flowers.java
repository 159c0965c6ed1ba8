package io.github.pyconvert.sample;

import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PythonModule;
import java.util.List;

/** The model of {@code python/flowers.py}. It stays in Python, and Java holds it as a {@link Classifier}. */
@PythonModule("flowers")
interface Flowers {

    /** Each worker process trains a copy, and so does each successor before it serves. */
    @PyReplicated
    Classifier train();

    interface Classifier {

        /** The flowers of requests that come together reach Python as one frame. */
        @PyBatch
        Prediction predict(Flower flower);

        @PyName("predict")
        List<Prediction> predictAll(List<Flower> flowers);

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
