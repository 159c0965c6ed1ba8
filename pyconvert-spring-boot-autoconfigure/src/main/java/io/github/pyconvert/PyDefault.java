package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** What a property or constructor parameter gets when its key is missing. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.PARAMETER})
public @interface PyDefault {

    /** A Python literal such as {@code 1}, {@code 'EUR'} or {@code []}, converted anew for each use. */
    String value();
}
