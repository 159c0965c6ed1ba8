package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.environment.PythonEnvironmentException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Runs the contract check for each module's interface, once the rule beans can be collected. */
final class Contracts {

    private static final Log LOG = LogFactory.getLog(Contracts.class);

    private final Policy policy;
    private final List<Supplier<List<String>>> waiting = new ArrayList<>();
    private boolean started;

    Contracts(Policy policy) {
        this.policy = policy;
    }

    /** The check of a lazy bean runs at once. */
    void add(Supplier<List<String>> check) {
        synchronized (this) {
            if (!started) {
                waiting.add(check);
                return;
            }
        }
        report(List.of(check));
    }

    void start() {
        synchronized (this) {
            started = true;
        }
        report(waiting);
    }

    private void report(List<Supplier<List<String>>> checks) {
        List<String> problems = policy == Policy.IGNORE
                ? List.of()
                : checks.stream().flatMap(check -> check.get().stream()).toList();
        if (problems.isEmpty()) {
            return;
        }
        String message = "These calls will fail, if the Python functions do as their hints say:\n\n    "
                + String.join("\n    ", problems);
        if (policy == Policy.FAIL) {
            throw new PythonEnvironmentException(
                    message, "Change the Java types or the hints, or set pyconvert.contracts=warn.");
        }
        LOG.warn(message + "\n\nSet pyconvert.contracts=fail to stop at start-up for this.");
    }

    enum Policy {
        WARN,
        FAIL,
        IGNORE
    }
}
