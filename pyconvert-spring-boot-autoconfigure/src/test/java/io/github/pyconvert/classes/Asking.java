package io.github.pyconvert.classes;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.testing.TestPython;
import java.awt.image.BufferedImage;
import java.util.function.UnaryOperator;

/** The functions of {@code asking.py}. */
interface Asking {

    static Asking with(UnaryOperator<PyOptions> options) {
        return TestPython.python().with(options).importModule("asking").to(Asking.class);
    }

    static Asking usual() {
        return with(options -> options);
    }

    String asDict(Object value);

    String asList(Object value);

    String asTuples(Object value);

    String asListing(Object value);

    String asFrame(Object value);

    String dtypes(Object value);

    String asPolars(Object value);

    String unhinted(Object value);

    String asMessage(Object value);

    String asImage(Object value);

    String asArray(Object value);

    BufferedImage sameImage(BufferedImage image);
}
