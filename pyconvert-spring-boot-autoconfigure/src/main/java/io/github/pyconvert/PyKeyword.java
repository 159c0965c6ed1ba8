package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Passes a {@link PythonModule} method's parameter as a keyword argument. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface PyKeyword {

    /** The keyword; by default the parameter's name, as the function spells it, or else in snake_case. */
    String value() default "";
}
