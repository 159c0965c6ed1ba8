package io.github.pyconvert;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.convert.ConversionService;

/**
 * Converts between Python and Java by the table of rules. A source that is a {@link Py}, a {@link PyWrapper} or Jep's
 * {@code PyObject} goes by the inbound rules, a target of {@code Py} by the outbound rules, and any other pair to
 * Spring Boot's shared service.
 */
public interface PyConversionService extends ConversionService {

    /** Converts to a generic type. Annotations on its type arguments count. */
    <T> @Nullable T convert(@Nullable Object source, ParameterizedTypeReference<T> targetType);

    /** Converts any Java value, {@code null} included, by the outbound rules. */
    Py toPython(@Nullable Object value);

    /** Runs a conversion, and reports what each rule did with the outermost value. It uses up an iterator. */
    PyExplanation explain(Py value, Class<?> targetType);

    PyExplanation explain(Py value, ParameterizedTypeReference<?> targetType);
}
