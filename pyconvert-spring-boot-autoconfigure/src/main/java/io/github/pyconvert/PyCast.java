package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Changes cast options for a record component, a JavaBean property or a {@link PythonModule} method's result, and for
 * everything inside it. An option that is left out keeps its value. See {@link PyOptions} for their meaning.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.METHOD})
public @interface PyCast {

    /** The default of the list-valued options, which leaves them as they are. */
    String UNCHANGED = "\0";

    boolean[] boolIsInt() default {};

    boolean[] lossy() default {};

    boolean[] acceptNan() default {};

    boolean[] text() default {};

    String[] trueStrings() default UNCHANGED;

    String[] falseStrings() default UNCHANGED;

    String[] typePackages() default UNCHANGED;

    PyOptions.UnknownKeys[] unknownKeys() default {};
}
