package io.github.pyconvert;

import java.util.concurrent.CompletableFuture;

/** The processes that run the application's Python. It is a bean in both modes. */
public interface PythonProcesses {

    /**
     * Replaces every worker process, one at a time. Each successor imports the modules and makes its {@link PyReplicated}
     * objects before it takes any calls, so this is how a new model file goes live. Embedded Python cannot be replaced:
     * there, only those objects are made again.
     *
     * @return completes once every new call goes to a successor. If one cannot start, it fails with the reason, and the
     *     processes that have not been replaced go on serving. Cancelling it does not stop the restart
     */
    CompletableFuture<Void> restart();
}
