package io.github.pyconvert.client;

import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyKeywords;
import io.github.pyconvert.PyView;
import io.github.pyconvert.model.ReadOnce;
import io.github.pyconvert.runtime.pool.Batcher;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.Assert;

/** Puts the calls of a {@link PyBatch} method into batches, apart from those that have to be made by themselves. */
final class Batching {

    private final BatchInvoker invoker;
    private final Batcher<@Nullable Object[]> batcher;

    Batching(BatchInvoker invoker, Batcher.Limits limits) {
        this.invoker = invoker;
        this.batcher = new Batcher<>(
                invoker.python.runtime().dispatcher(),
                invoker.name,
                invoker.usualRoute().affinity(),
                limits,
                invoker::run);
    }

    /** An {@link IllegalArgumentException} says why the method cannot have the annotation. */
    static void check(Signature signature) {
        Assert.isTrue(!signature.parameters().isEmpty(), "@PyBatch needs a parameter for the item");
        Assert.isTrue(!signature.isReplicated(), "@PyBatch and @PyReplicated cannot be on one method");
        Assert.isTrue(
                signature.delivery() != Signature.Delivery.MANY,
                "@PyBatch gives each caller one result, and not a stream of them");
        Assert.isTrue(
                !signature.spread()
                        && signature.parameters().stream()
                                .noneMatch(each -> each.isAnnotationPresent(PyKeywords.class)
                                        || each.isAnnotationPresent(PyView.class)),
                "@PyBatch makes a list of each parameter, which it cannot do for a varargs, @PyKeywords or @PyView");
        Assert.isTrue(
                signature.parameters().stream().noneMatch(each -> ReadOnce.is(each.getType())),
                "@PyBatch may have to send an item again, and a stream or an iterator can be read only once. Pass its"
                        + " content, such as a byte[] or a List");
    }

    /** {@code null} for a method without the annotation. */
    static Batcher.@Nullable Limits limits(Method method, UnaryOperator<String> placeholders) {
        PyBatch batch = method.getAnnotation(PyBatch.class);
        if (batch == null) {
            return null;
        }
        String text = placeholders.apply(batch.maxWait());
        Duration maxWait = DurationStyle.detectAndParse(text);
        Assert.isTrue(batch.maxSize() > 0, () -> "@PyBatch on " + method.getName() + " needs a maxSize of at least 1");
        Assert.isTrue(
                maxWait.isZero() || !(maxWait.isNegative() || text.matches("\\+?\\d+")),
                () -> "@PyBatch on " + method.getName() + " needs a maxWait with a unit, such as 5ms, and not " + text);
        return new Batcher.Limits(batch.maxSize(), maxWait);
    }

    /** @param alone makes a call by itself */
    ResultAdapter around(ResultAdapter alone) {
        return given -> joins(given)
                ? invoker.python.observer().during(invoker.name, () -> batcher.block(given, invoker.python.timeout()))
                : alone.call(given);
    }

    FutureAdapter aroundFuture(FutureAdapter alone) {
        return given -> joins(given)
                ? invoker.python.observer().until(invoker.name, batcher.begin(given, invoker.python.timeout()))
                : alone.call(given);
    }

    /** A handle among the arguments may lead the call elsewhere. */
    @SuppressWarnings("ReferenceEquality") // Any other is one that the arguments have changed.
    private boolean joins(@Nullable Object[] given) {
        return Batcher.mayJoin() && invoker.route(given).python() == invoker.python;
    }
}
