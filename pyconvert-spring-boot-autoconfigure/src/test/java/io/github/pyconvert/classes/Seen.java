package io.github.pyconvert.classes;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.testing.TestPython;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.DynamicTest;

/** What Python makes of a Java value. */
final class Seen {

    static final UnaryOperator<PyOptions> DATA = options -> options.arguments(PyOptions.Arguments.DATA);
    static final UnaryOperator<PyOptions> JACKSON = options -> options.jacksonAnnotations(true);

    private Seen() {}

    /** The repr of an expression of x. */
    static String as(UnaryOperator<PyOptions> options, Object value, String expression) {
        return TestPython.python()
                .with(options)
                .eval("lambda x: repr((" + expression + "))")
                .call(value)
                .to(String.class);
    }

    static DynamicTest sees(UnaryOperator<PyOptions> options, Object value, String expression, String expected) {
        return DynamicTest.dynamicTest(
                value.getClass().getSimpleName() + ": " + expression,
                () -> assertThat(as(options, value, expression)).as(expression).isEqualTo(expected));
    }

    static DynamicTest sees(Object value, String expression, String expected) {
        return sees(options -> options, value, expression, expected);
    }
}
