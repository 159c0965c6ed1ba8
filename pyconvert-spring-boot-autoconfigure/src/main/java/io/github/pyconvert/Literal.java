package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Allows only the listed values. On a component of a sealed type's members, it also tells the members apart. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE_USE)
public @interface Literal {

    /** Strings, numbers, {@code true} and {@code false}, or the names of enum constants. */
    String[] value();
}
