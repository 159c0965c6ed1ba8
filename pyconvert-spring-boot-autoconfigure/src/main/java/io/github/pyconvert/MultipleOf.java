package io.github.pyconvert;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A Jakarta Validation constraint: the number is a whole multiple of another. A floating number counts as its shortest
 * decimal form, so 0.3 is a multiple of 0.1. {@code null} is valid.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE_USE, ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER, ElementType.ANNOTATION_TYPE
})
@Constraint(validatedBy = NumberValidators.Multiple.class)
public @interface MultipleOf {

    /** A positive decimal number, such as {@code 5} or {@code 0.01}. */
    String value();

    String message() default "must be a multiple of {value}";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
}
