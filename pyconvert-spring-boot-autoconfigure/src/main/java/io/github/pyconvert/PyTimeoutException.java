package io.github.pyconvert;

import java.time.Duration;

/** A call took longer than its time limit, waiting for a lane included, and was cancelled. */
public class PyTimeoutException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    public PyTimeoutException(Duration timeout) {
        super("The Python call timed out after " + timeout.toMillis() + " ms");
    }
}
