package io.github.pyconvert.sample;

import io.github.pyconvert.PyProcessException;
import java.util.List;
import java.util.function.Function;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Trains the model at start-up, and serves it. */
@RestController
class FlowerController {

    private final Flowers flowers;
    private volatile Flowers.Classifier classifier;

    FlowerController(Flowers flowers) {
        this.flowers = flowers;
        this.classifier = flowers.train();
    }

    @PostMapping("/flowers/predictions")
    List<Flowers.Prediction> predict(@RequestBody List<Flowers.Flower> measured) {
        return ask(model -> model.predict(measured));
    }

    @GetMapping("/flowers/model")
    Quality quality() {
        return new Quality(ask(Flowers.Classifier::accuracy));
    }

    /** A model ends with the worker process that holds it, so the process's successor trains another. */
    private <T> T ask(Function<Flowers.Classifier, T> question) {
        try {
            return question.apply(classifier);
        } catch (PyProcessException e) {
            classifier = flowers.train();
            return question.apply(classifier);
        }
    }

    record Quality(double accuracy) {}
}
