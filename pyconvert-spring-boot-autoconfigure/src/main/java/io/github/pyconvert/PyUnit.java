package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The unit that a {@code DateTime64} or {@code TimeDelta64} target must have. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE_USE)
public @interface PyUnit {

    /** As numpy spells it: {@code D}, {@code ms}, {@code 5m}. */
    String value();
}
