package io.github.pyconvert;

import org.jspecify.annotations.Nullable;

/** An exception raised in Python. Its cause is the Python exception's cause. */
public class PyException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String pythonType;
    private final String pythonMessage;
    private final String traceback;
    private final transient @Nullable Py exception;

    public PyException(
            String pythonType,
            String pythonMessage,
            String traceback,
            @Nullable Throwable cause,
            @Nullable Py exception) {
        super(pythonMessage.isEmpty() ? pythonType : pythonType + ": " + pythonMessage, cause);
        this.pythonType = pythonType;
        this.pythonMessage = pythonMessage;
        this.traceback = traceback;
        this.exception = exception;
    }

    /** The class as a traceback names it: {@code ValueError}, {@code json.decoder.JSONDecodeError}. */
    public String getPythonType() {
        return pythonType;
    }

    /** {@code str(exception)}. */
    public String getPythonMessage() {
        return pythonMessage;
    }

    /** The traceback as Python prints it. Its frames also lead this exception's stack trace. */
    public String getTraceback() {
        return traceback;
    }

    /**
     * The Python object, if this exception was converted from one or may go back to Python through a callback.
     * Otherwise it is not kept, because it would keep every local variable of its traceback alive.
     */
    public @Nullable Py getException() {
        return exception;
    }
}
