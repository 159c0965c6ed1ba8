package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.PythonEnvironmentException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The runtimes of one application context: its own and one for each group. It knows which of them has which module. */
final class Groups {

    private final PythonRuntime own;
    private final Map<String, PythonRuntime> named = new LinkedHashMap<>();

    /** Where the interfaces of each module have put it. Guarded by itself. */
    private final Map<String, Set<PythonRuntime>> places = new HashMap<>();

    Groups(PythonRuntime own) {
        this.own = own;
    }

    /** Without the application's own. */
    Map<String, PythonRuntime> byName() {
        return Collections.unmodifiableMap(named);
    }

    void start(RuntimeSettings group) {
        try {
            named.put(group.group(), new PythonRuntime(group, this));
        } catch (PythonEnvironmentException e) {
            throw new PythonEnvironmentException(
                    "The group '" + group.group() + "' cannot start. " + e.getMessage(),
                    e.getAction() + " The group's own settings are under "
                            + RuntimeSettings.propertyPrefix(group.group()) + ".",
                    e.getCause());
        }
    }

    /** Names match as those of properties do, since an environment variable cannot have a hyphen. */
    @Nullable
    PythonRuntime find(String group) {
        return named.entrySet().stream()
                .filter(each -> uniform(each.getKey()).equals(uniform(group)))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    private static String uniform(String name) {
        return name.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
    }

    /** The runtime of a group, or the application's own if the name is empty. It has the module from now on. */
    PythonRuntime place(String module, String group) {
        PythonRuntime there = group.isEmpty() ? own : find(group);
        if (there == null) {
            throw new PythonEnvironmentException(
                    "The Python module '" + module + "' is in the group '" + group + "', which is not configured. "
                            + (named.isEmpty() ? "There are no groups." : "The groups are " + named.keySet() + "."),
                    "Correct the name, or set pyconvert.groups." + group + ".processes.");
        }
        synchronized (places) {
            Set<PythonRuntime> all = places.computeIfAbsent(module, name -> new HashSet<>());
            if (!all.isEmpty() && all.contains(own) != (there == own)) {
                throw new PythonEnvironmentException(
                        "One interface puts the Python module '" + module + "' into a group, and another names none.",
                        "Give each of the module's interfaces a group.");
            }
            all.add(there);
        }
        return there;
    }

    /** Where an import by name goes: to the module's group or own thread, or else to the process that this thread serves. */
    PythonRuntime toImport(String module) {
        List<PythonRuntime> all;
        synchronized (places) {
            all = List.copyOf(places.getOrDefault(module, Set.of()));
        }
        Assert.state(
                all.size() < 2, () -> "The Python module '" + module + "' is in several groups. Use its interfaces");
        if (!all.isEmpty() && (all.get(0) != own || own.modules.containsKey(module))) {
            return all.get(0);
        }
        return named.values().stream()
                .filter(group -> group.deployment.here() != null)
                .findAny()
                .orElse(own);
    }
}
