package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an interface method run its last parameter, a block of Java, inside Python's {@code with} or {@code async with}.
 *
 * <pre>{@code
 * interface Connection {
 *     @PyWith(self = true)
 *     <R> R transaction(Function<Connection, R> block);    // with connection as c: return block(c)
 * }
 * }</pre>
 *
 * <p>The block is a {@code Function}, a {@code Consumer} or any other functional interface with at most one parameter.
 * It gets what {@code __enter__} returned, and the method returns what the block did. An exception from the block goes
 * to {@code __exit__}, and is then thrown as it is. If {@code __exit__} swallows it, a {@code void} method returns and
 * an {@code Optional} is empty. Any other method has no result to give, and throws the exception all the same.
 *
 * <p>The method's time limit covers the whole block.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface PyWith {

    /** Whether the object itself is the manager. Otherwise that is what the method's function returns. */
    boolean self() default false;
}
