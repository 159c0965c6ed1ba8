package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has the object that a {@link PythonModule} method returns made in every worker process, and again in each successor
 * before that takes calls. A call on the object goes to any copy. Embedded there is one copy, which takes one call at a
 * time on a thread of its own.
 *
 * <pre>{@code
 * @PyReplicated Scorer load(String path);
 * }</pre>
 *
 * <p>The method returns an interface of your own, once all the copies are there. They are made one after another from a
 * snapshot of the arguments, each within the method's {@link PyTimeout}, or else {@code pyconvert.pool.start-timeout}. If
 * one cannot be made, the method throws and none is left. A {@code void close()} in the interface releases them all.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface PyReplicated {}
