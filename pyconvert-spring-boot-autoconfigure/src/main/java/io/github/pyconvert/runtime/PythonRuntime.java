package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.PoolStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One application context's Python, or that of one of its groups, from its start to its end. */
public final class PythonRuntime implements AutoCloseable {

    final Deployment deployment;
    final Groups groups;

    /** The modules that have a thread of their own. */
    final Map<String, Affinity> modules = new ConcurrentHashMap<>();

    private final String group;
    private final Duration startTimeout;
    private final boolean severalProcesses;
    private final List<String> variables;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Starts the application's own Python, and then that of each group. */
    public PythonRuntime(RuntimeSettings settings, List<RuntimeSettings> groups) {
        this(settings, (Groups) null);
        try {
            groups.forEach(this.groups::start);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    PythonRuntime(RuntimeSettings settings, @Nullable Groups others) {
        group = settings.group();
        startTimeout = settings.startTimeout();
        severalProcesses = settings.processes().count() > 1;
        variables = List.copyOf(settings.variables().keySet());
        deployment =
                settings.processes().count() > 0 ? new ProcessDeployment(settings) : new EmbeddedDeployment(settings);
        groups = others != null ? others : new Groups(this);
    }

    /** The runtimes of the application's groups. A group has none. */
    public Map<String, PythonRuntime> groups() {
        return group.isEmpty() ? groups.byName() : Map.of();
    }

    public boolean hasGroup(String name) {
        return groups.find(name) != null;
    }

    /** Where its settings are among the properties. */
    public String propertyPrefix() {
        return RuntimeSettings.propertyPrefix(group);
    }

    public PythonEnvironment environment() {
        return deployment.environment();
    }

    /** The names of the environment variables that it was given. */
    public List<String> variables() {
        return variables;
    }

    public Duration startTimeout() {
        return startTimeout;
    }

    public Dispatcher dispatcher() {
        return deployment.dispatcher();
    }

    public PoolStatus status() {
        return dispatcher().status();
    }

    /** Empty if Python is embedded. */
    public List<ProcessStatus> processes() {
        return deployment.processes();
    }

    /** What reads values in bulk: {@code C}, or {@code Python} and the reason. */
    public String walker() {
        return deployment.all().get(0).walker;
    }

    public boolean hasSeveralProcesses() {
        return severalProcesses;
    }

    public boolean isEmbedded() {
        return deployment instanceof EmbeddedDeployment;
    }

    /** How many requests have gone to the Python that is running now. */
    public long crossings() {
        return deployment.all().stream().mapToLong(each -> each.crossings.sum()).sum();
    }

    /** How many handles are open. */
    public int handles() {
        return deployment.all().stream().mapToInt(each -> each.leases.size()).sum();
    }

    /** How many Java objects Python holds. An embedded Python holds them for all contexts. */
    public int lentObjects() {
        return deployment.all().stream()
                .mapToInt(each -> each.lent().all().size())
                .sum();
    }

    /** One group after another. What waits for the result runs on none of the threads that serve Python. */
    public CompletableFuture<Void> restart() {
        CompletableFuture<Void> done = new CompletableFuture<>();
        CompletableFuture<?> all = deployment.restart();
        for (PythonRuntime next : groups().values()) {
            all = all.thenCompose(last -> next.deployment.restart());
        }
        var unused = all.whenComplete((nothing, failure) -> dispatcher().aside(() -> {
            var unusedToo = failure == null ? done.complete(null) : done.completeExceptionally(failure);
        }));
        return done;
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            deployment.close();
            groups().values().forEach(PythonRuntime::close);
        }
    }
}
