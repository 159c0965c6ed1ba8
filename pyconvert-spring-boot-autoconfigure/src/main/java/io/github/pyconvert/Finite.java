package io.github.pyconvert;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** A Jakarta Validation constraint: the number, real or complex, is neither NaN nor infinite. {@code null} is valid. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE_USE, ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER, ElementType.ANNOTATION_TYPE
})
@Constraint(validatedBy = {NumberValidators.FiniteNumber.class, NumberValidators.FiniteComplex.class})
public @interface Finite {

    String message() default "must be finite";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
}
