package io.github.pyconvert.runtime;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.pool.CallbackToken;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Lane;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of Java code inside Python's {@code with}. The code is a callback, so its calls descend from the call that
 * entered the manager, and share its lane.
 */
public final class Block {

    private static final String PY = "_pyconvert.runtime.blocks:";

    /** Python gives {@code __exit__} two seconds once its call has been cancelled. */
    private static final long EXIT_NANOS = TimeUnit.MILLISECONDS.toNanos(2500);

    private final @Nullable PyTarget entered;
    private final Body body;
    private final @Nullable Supplier<@Nullable Object> ifSwallowed;
    private final CountDownLatch left = new CountDownLatch(1);
    private volatile boolean begun;
    /** Whether the body has started. A manager may swallow its failure, but not the refusal of its argument. */
    private volatile boolean ran;

    private volatile @Nullable Object result;
    private volatile @Nullable Throwable failure;

    /**
     * @param entered what the body takes, if anything
     * @param ifSwallowed the result if the manager swallows the body's exception. Without one, that is thrown
     */
    public Block(@Nullable PyTarget entered, Body body, @Nullable Supplier<@Nullable Object> ifSwallowed) {
        this.entered = entered;
        this.body = body;
        this.ifSwallowed = ifSwallowed;
    }

    /** Gives what the body returned. Runs on a lane. */
    public @Nullable Object runIn(Handle manager) {
        BoundPython python = manager.python();
        Callback.Wrapped token =
                new Callback.Wrapped(this, HandleOperations.SAME, (self, call) -> perform(call, manager), List.of());
        boolean quiet;
        try {
            quiet = Boolean.TRUE.equals(python.ask(
                    PY + "within",
                    manager,
                    token,
                    new SendAs.Plain(Lane.inCallback()),
                    new SendAs.Plain(python.hasOwnThread())));
        } finally {
            left.countDown();
        }
        Throwable thrown = failure;
        if (quiet && thrown == null) {
            return result;
        } else if (quiet && ran && ifSwallowed != null) {
            return ifSwallowed.get();
        }
        throw Dispatcher.sneak(thrown != null ? thrown : new CancellationException("The block was cancelled"));
    }

    /** Makes the call that runs this block. If that is cut short, the caller still goes on only after {@code __exit__}. */
    public <T extends @Nullable Object> T awaitingExit(Supplier<T> call) {
        try {
            return call.get();
        } catch (PyTimeoutException | CancellationException cutShort) {
            boolean interrupted = Thread.interrupted();
            try {
                var unused = !begun || left.await(EXIT_NANOS, TimeUnit.NANOSECONDS);
            } catch (InterruptedException again) {
                interrupted = true;
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            throw cutShort;
        }
    }

    private @Nullable Object perform(Callback call, Handle manager) throws Throwable {
        begun = true;
        try {
            CallbackToken.beginBlock();
            Object argument = entered != null ? call.argumentBeside(manager, 0, entered) : null;
            ran = true;
            result = body.run(argument);
            return null;
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        }
    }

    @FunctionalInterface
    public interface Body {
        @Nullable
        Object run(@Nullable Object entered) throws Throwable;
    }
}
