package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The time limit of a {@link PythonModule} method, or of all the methods of an interface. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface PyTimeout {

    /** A duration such as {@code 500ms}, or a property placeholder. {@code 0} means none. */
    String value();
}
