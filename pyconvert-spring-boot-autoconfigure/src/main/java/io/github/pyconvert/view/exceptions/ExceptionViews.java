package io.github.pyconvert.view.exceptions;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import java.util.List;

/** Makes a Java exception of a Python one. */
public final class ExceptionViews {

    private ExceptionViews() {}

    /** A Java exception that is passing through Python is itself again. */
    public static Throwable of(Py value) {
        Handle handle = Handle.of(value);
        return Failures.build(
                handle.python().interpreter(),
                (List<?>) requireNonNull(handle.python().ask(Failures.DESCRIBE, handle, new SendAs.Plain(List.of()))),
                handle);
    }
}
