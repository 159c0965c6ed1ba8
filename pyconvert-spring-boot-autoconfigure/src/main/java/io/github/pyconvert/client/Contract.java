package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyView;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Compares an interface's types with the hints of its functions, and finds only what must fail. */
public final class Contract {

    private static final Log LOG = LogFactory.getLog(Contract.class);

    private final RuleEngine engine;
    private final List<Handle> held = new ArrayList<>();
    private final ArgumentCheck arguments;
    private final ResultCheck results;

    private Contract(RuleEngine engine) {
        this.engine = engine;
        this.arguments = new ArgumentCheck(engine.rules().outbound());
        this.results = new ResultCheck(engine.rules().inbound(), this::ofObject);
    }

    /** One line for each problem of a {@link PythonModule} interface that has been implemented. */
    public static List<String> problems(Class<?> type, String module, BoundPython placed, RuleEngine engine) {
        Contract contract = new Contract(engine);
        PyTarget owner = engine.target(type, placed.options());
        BoundPython python = placed.withTimeout(Duration.ZERO);
        return python.runtime()
                .dispatcher()
                .run(
                        "contract",
                        python.affinity(),
                        () -> {
                            try (Handle imported = python.here().holdPlain("importlib:import_module", module)) {
                                return contract.ofMethods(
                                        Interfaces.abstractMethods(type), owner, imported, false, module);
                            } finally {
                                contract.held.forEach(Handle::close);
                            }
                        },
                        Duration.ZERO);
    }

    /** For a result that is hinted as a class, and that goes behind an interface. */
    private List<String> ofObject(PythonHint hint, PyTarget target) {
        List<Method> methods = ObjectProxy.toBind(target.type());
        if (hint.classes().isEmpty() || (methods.size() == 1 && hint.isCallable())) {
            return List.of();
        }
        List<String> problems = new ArrayList<>();
        for (Method method : methods) {
            List<String> names = Binding.spellings(method);
            // An attribute may be set from outside, as a model's are when it is fitted.
            if (!Binding.isAttribute(method) && !names.get(0).contains(".") && !hint.mayHave(names)) {
                problems.add(hint.text() + " has no method " + names.get(0) + ", which " + target + "."
                        + method.getName() + " calls");
            }
        }
        problems.addAll(ofMethods(methods, target, hint.hint(), true, hint.text()));
        return problems;
    }

    private List<String> ofMethods(List<Method> methods, PyTarget owner, Handle other, boolean isHint, String label) {
        List<String> problems = new ArrayList<>();
        for (Method method :
                methods.stream().sorted(Comparator.comparing(Method::toString)).toList()) {
            String sides = owner + "." + method.getName() + " and " + label + "."
                    + Binding.spellings(method).get(0);
            try {
                ofMethod(Signature.of(method), owner, other, isHint)
                        .forEach(problem -> problems.add(sides + ": " + problem));
            } catch (RuntimeException e) {
                // Hints are the application's code, and one that cannot be read promises nothing.
                LOG.debug("Cannot compare " + sides, e);
            }
        }
        return problems;
    }

    private List<String> ofMethod(Signature signature, PyTarget owner, Handle other, boolean isHint) {
        PythonHint.Function function = Binding.isAttribute(signature.method())
                ? null
                : PythonHint.Function.of(other, isHint, signature, held::add);
        String fault = signature.lack() != null || function == null ? signature.lack() : function.mismatch();
        if (fault != null || function == null) {
            return Stream.ofNullable(fault).toList();
        }
        List<String> problems = new ArrayList<>();
        List<Integer> order = Binding.order(signature);
        for (int position = 0; position < order.size(); position++) {
            int index = order.get(position);
            Parameter parameter = signature.parameters().get(index);
            if (!parameter.isAnnotationPresent(PyView.class)) {
                problems.addAll(arguments.check(
                        signature.parameter(owner, index),
                        function.argument(position),
                        SentArgument.name(parameter, index)));
            }
        }
        PyTarget declared = signature.result(owner);
        PyTarget result = engine.target(declared, declared.options());
        if (result.boxedType() != Void.class) {
            boolean many = signature.delivery() == Signature.Delivery.MANY;
            PyTarget whole = many
                    ? result.of(Stream.class, result)
                    : signature.isBatch() ? result.of(List.class, result) : result;
            problems.addAll(
                    results.check(function.result(), whole, signature.isBatch() ? "the results of a batch" : "result"));
        }
        return problems;
    }
}
