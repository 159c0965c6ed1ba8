package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the Python class that a record, an enum or an interface stands for.
 *
 * <ul>
 *   <li>A record or an enum constant goes to Python as an instance of that class, with or without a type hint.
 *   <li>An interface takes only instances of that class. Each of its methods is then checked when it is first called.
 *   <li>Among the members of a sealed type, an instance of that class becomes this one.
 *   <li>The Java {@code Class} goes to Python as that class.
 * </ul>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface PyClass {

    /** As {@code module:qualname}, such as {@code shop.pricing:Order}. */
    String value();
}
