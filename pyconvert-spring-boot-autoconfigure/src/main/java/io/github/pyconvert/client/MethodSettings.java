package io.github.pyconvert.client;

import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.runtime.BoundPython;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/**
 * What the annotations of a method and its interface ask for, with their placeholders resolved.
 *
 * @param python that of the module or the object
 * @param ownTimeout the time limit, if they give one
 */
record MethodSettings(BoundPython python, @Nullable Duration ownTimeout, UnaryOperator<String> placeholders) {

    static MethodSettings of(BoundPython python, Class<?> type, Method method, UnaryOperator<String> placeholders) {
        PyTimeout own = method.isAnnotationPresent(PyTimeout.class)
                ? method.getAnnotation(PyTimeout.class)
                : type.getAnnotation(PyTimeout.class);
        return new MethodSettings(
                python,
                own != null ? DurationStyle.detectAndParse(placeholders.apply(own.value()), ChronoUnit.SECONDS) : null,
                placeholders);
    }

    BoundPython timed() {
        return ownTimeout != null ? python.withTimeout(ownTimeout) : python;
    }
}
