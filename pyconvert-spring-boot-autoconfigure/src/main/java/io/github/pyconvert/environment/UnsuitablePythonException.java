package io.github.pyconvert.environment;

import org.jspecify.annotations.Nullable;

/** One interpreter will not do, though another might. */
final class UnsuitablePythonException extends PythonEnvironmentException {

    private static final long serialVersionUID = 1L;

    UnsuitablePythonException(String description, String action, @Nullable Throwable cause) {
        super(description, action, cause);
    }
}
