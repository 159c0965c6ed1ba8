package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an interface a bean whose methods call a Python module's functions: {@code quoteAll} calls {@code quote_all}.
 * Interfaces are found in the application's packages and checked against the module at start-up.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface PythonModule {

    /** The module's full name. */
    String value();

    /**
     * The name of a thread for the module alone. Its import, its calls and the objects that they return then all use that
     * thread, one call at a time. Modules that give the same name share it. By default, calls run on any thread of the pool.
     */
    String thread() default "";

    /**
     * The name of a group under {@code pyconvert.groups}. The module then lives in that group's worker processes, with the
     * group's variables and requirements, and no other process imports it.
     */
    String group() default "";
}
