package io.github.pyconvert.environment;

import org.jspecify.annotations.Nullable;

/** Python cannot be set up. The message gives the cause and {@link #getAction()} the fix. */
public class PythonEnvironmentException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String action;

    public PythonEnvironmentException(String description, String action) {
        this(description, action, null);
    }

    public PythonEnvironmentException(String description, String action, @Nullable Throwable cause) {
        super(Credentials.hideInUrls(description), cause);
        this.action = Credentials.hideInUrls(action);
    }

    /** What the user can do about it. */
    public String getAction() {
        return action;
    }
}
