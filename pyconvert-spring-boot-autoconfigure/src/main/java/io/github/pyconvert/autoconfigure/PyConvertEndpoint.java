package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.Py;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.table.NamedRule;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Shows the environment and the rules. Requirements and the values of variables are left out, since they may hold credentials. */
@Endpoint(id = "pyconvert", defaultAccess = Access.READ_ONLY)
class PyConvertEndpoint {

    private final Internals internals;

    PyConvertEndpoint(Internals internals) {
        this.internals = internals;
    }

    @ReadOperation
    public Report report() {
        PythonRuntime runtime = internals.python().runtime();
        RuleEngine.Rules rules = internals.engine().rules();
        Map<String, Group> groups = new LinkedHashMap<>();
        runtime.groups().forEach((name, group) -> groups.put(name, new Group(environment(group), group.processes())));
        return new Report(
                environment(runtime),
                runtime.processes(),
                groups,
                ordered(
                        rules.inbound(),
                        (rule, own) -> entry(rule, own.getFrom(), own.getTo(), own.getScope(), own.getDescription())),
                ordered(
                        rules.outbound(),
                        (rule, own) ->
                                entry(rule, own.getFrom().getTypeName(), Py.class, Py.class, own.getDescription())));
    }

    private static Environment environment(PythonRuntime runtime) {
        PythonEnvironment python = runtime.environment();
        return new Environment(
                python.version(),
                python.executable().toString(),
                python.origin().name(),
                runtime.walker(),
                runtime.variables());
    }

    private static <R> List<Entry> ordered(List<NamedRule<R>> rules, BiFunction<NamedRule<R>, R, Entry> describe) {
        return rules.stream()
                .sorted(Comparator.comparingInt(NamedRule::order))
                .map(rule -> describe.apply(rule, rule.rule()))
                .toList();
    }

    private static Entry entry(NamedRule<?> rule, String from, Class<?> to, Class<?> scope, String note) {
        return new Entry(
                rule.name(),
                from,
                to.getTypeName(),
                scope.getTypeName(),
                rule.order(),
                rule.builtIn(),
                rule.enabled(),
                note);
    }

    /** The rules are by priority and then creation order. Specificity depends on the value. */
    record Report(
            Environment environment,
            List<ProcessStatus> processes,
            Map<String, Group> groups,
            List<Entry> toJava,
            List<Entry> toPython) {}

    record Group(Environment environment, List<ProcessStatus> processes) {}

    record Environment(String version, String executable, String origin, String walker, List<String> variables) {}

    record Entry(
            String name,
            String from,
            String to,
            String scope,
            int order,
            boolean builtIn,
            boolean enabled,
            String description) {}
}
