package io.github.pyconvert;

/**
 * The worker process that ran a call, or that held a handle, has ended. The call is not tried again, and may have had
 * effects. The process is replaced.
 */
public class PyProcessException extends RuntimeException {

    private static final long serialVersionUID = 1L;
    private static final int SIGNALLED = 128;

    private final int exitCode;
    private final String stderr;

    public PyProcessException(String message, int exitCode, String stderr) {
        super(stderr.isEmpty() ? message : message + ". The end of its standard error:\n" + stderr);
        this.exitCode = exitCode;
        this.stderr = stderr;
    }

    /** As a shell gives it: 128 and the signal's number if a signal ended the process. -1 if it is not known. */
    public int getExitCode() {
        return exitCode;
    }

    /** The number of the signal that ended the process, such as 11 for a segmentation fault, or 0. */
    public int getSignal() {
        return exitCode > SIGNALLED && exitCode <= SIGNALLED + 64 ? exitCode - SIGNALLED : 0;
    }

    /** The last lines of its standard error. After a crash they have the Python traceback. */
    public String getStderr() {
        return stderr;
    }
}
