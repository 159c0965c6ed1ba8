package io.github.pyconvert.environment;

import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Work on another thread, which closing stops and waits for. */
final class Alongside<T> implements AutoCloseable {

    private final FutureTask<T> task;
    private final Thread thread;

    Alongside(FolderLock.Work<T> work) {
        task = new FutureTask<>(work::run);
        thread = new Thread(task, "pyconvert-build");
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits for the result, and throws what the work threw. */
    T get() throws IOException {
        try {
            return task.get();
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw new IOException("the thread was interrupted", ex);
        } catch (ExecutionException ex) {
            if (ex.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            throw ex.getCause() instanceof IOException checked ? checked : new IOException(ex.getCause());
        }
    }

    @Override
    public void close() {
        task.cancel(true);
        try {
            thread.join();
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }
}
