package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gathers the calls of a method into batches. Each caller passes one item and gets one result. Python gets many items, as a
 * list or as the frame, array or tensor that its hint asks for, and returns as many results in the same order.
 *
 * <pre>{@code
 * @PyBatch Score score(Payment payment);    // def score(self, payments: pd.DataFrame)
 * }</pre>
 *
 * <p>Each caller keeps its own result, error, time limit and cancellation. When Python raises, the batch is split and run
 * again until the bad item fails alone, so <b>the function must be safe to repeat</b>. A crash or a timeout is never retried.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface PyBatch {

    /** The most items in one batch. */
    int maxSize() default 64;

    /**
     * How long an item may wait for its batch to fill: a duration such as {@code 5ms}, or a property placeholder. By
     * default, a batch is whatever has gathered while the last one ran.
     */
    String maxWait() default "0";
}
