package io.github.pyconvert.runtime;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.wire.LentObjects;

/**
 * A Java object that Python holds.
 *
 * @param python whose options govern the arguments and results of the operations
 */
record Loan(Object value, BoundPython python, Callback.Operations operations, PyTarget type)
        implements LentObjects.Lent {

    @Override
    public void perform(String operation, int count, long call) {
        Callback.perform(this, operation, count, call);
    }
}
