package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has a Python exception, or a subclass of it, thrown as a Java one. It goes on an interface that Python implements or
 * on one of its methods. The nearest Python class wins, and then the method's annotation.
 *
 * <p>The parameters of the Java class's constructor are the exception's attributes, matched and converted as a record's
 * components are. Failing such an attribute, {@code message} is {@code str(exception)}. A parameter that can hold a
 * {@link PyException} gets that, which is otherwise made the cause.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@Repeatable(PyRaises.List.class)
public @interface PyRaises {

    /** The Python class: {@code shop.errors.NotFound}, or the bare name of one that is built in or in the module. */
    String type();

    /** The Java class. If it is a checked exception, a method that waits for its result has to declare it. */
    Class<? extends Exception> as();

    /** Holds several. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.TYPE, ElementType.METHOD})
    @interface List {
        PyRaises[] value();
    }
}
