package io.github.pyconvert.runtime;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.pool.Caller;
import io.github.pyconvert.runtime.wire.LentObjects;
import io.github.pyconvert.runtime.wire.Origin;
import org.jspecify.annotations.Nullable;

/**
 * A Java object that Python holds.
 *
 * @param python whose options govern the arguments and results of the operations
 * @param lender who made the call that passed it
 */
record Loan(Object value, BoundPython python, Callback.Operations operations, PyTarget type, Caller lender)
        implements LentObjects.Lent {

    /** A call numbered 0 is a signal to a {@code Runnable} of our own, which gets no answer. */
    @Override
    public void perform(String operation, int count, long call, @Nullable Origin origin) {
        if (call == 0) {
            ((Runnable) value).run();
        } else {
            // A thread that Python started cannot say which call it works for.
            Callback.perform(this, operation, count, call, origin instanceof Caller caller ? caller : lender);
        }
    }
}
