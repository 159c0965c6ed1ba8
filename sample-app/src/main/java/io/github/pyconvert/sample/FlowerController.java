package io.github.pyconvert.sample;

import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Trains the model at start-up, and serves it. */
@RestController
class FlowerController {

    private final Flowers.Classifier classifier;

    FlowerController(Flowers flowers) {
        this.classifier = flowers.train();
    }

    @PostMapping("/flowers/prediction")
    Flowers.Prediction predict(@RequestBody Flowers.Flower measured) {
        return classifier.predict(measured);
    }

    @PostMapping("/flowers/predictions")
    List<Flowers.Prediction> predictAll(@RequestBody List<Flowers.Flower> measured) {
        return classifier.predictAll(measured);
    }

    @GetMapping("/flowers/model")
    Quality quality() {
        return new Quality(classifier.accuracy());
    }

    record Quality(double accuracy) {}
}
