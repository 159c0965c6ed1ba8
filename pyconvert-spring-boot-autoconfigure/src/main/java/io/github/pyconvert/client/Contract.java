package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyView;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.engine.RuleEngine;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Compares an interface's types with the hints of its functions, and finds only what must fail. */
public final class Contract {

    private static final Log LOG = LogFactory.getLog(Contract.class);

    private final RuleEngine engine;
    private final Promises promises;
    private final ArgumentCheck arguments;
    private final ResultCheck results;

    /** The problems of each hinted class behind an interface. A library's classes lead to each other in many ways. */
    private final Map<List<Object>, List<String>> known = new HashMap<>();

    private Contract(RuleEngine engine, Promises promises) {
        this.promises = promises;
        this.engine = engine;
        this.arguments = new ArgumentCheck(engine.rules().outbound(), promises);
        this.results = new ResultCheck(engine.rules().inbound(), promises, this::ofObject);
    }

    /** One line for each problem of a {@link PythonModule} interface that has been implemented. */
    public static List<String> problems(Class<?> type, String module, BoundPython placed, RuleEngine engine) {
        PyTarget owner = engine.target(type, placed.options());
        BoundPython python = placed.withTimeout(Duration.ZERO);
        return python.runtime()
                .dispatcher()
                .run(
                        "contract",
                        python.affinity(),
                        () -> {
                            try (Handle imported = python.here().holdPlain("importlib:import_module", module)) {
                                Promises promises = new Promises(imported.python());
                                return new Contract(engine, promises)
                                        .ofMethods(
                                                Interfaces.abstractMethods(type),
                                                owner,
                                                signature -> promises.ofFunction(imported, signature),
                                                module);
                            }
                        },
                        Duration.ZERO);
    }

    /** For a result that is hinted as a class, and that goes behind an interface. */
    private List<String> ofObject(Hint hint, PyTarget target) {
        List<Object> pair = List.of(hint.classKey, target);
        if (!known.containsKey(pair)) {
            known.put(pair, List.of());
            known.put(pair, ofClass(hint, target));
        }
        return requireNonNull(known.get(pair));
    }

    private List<String> ofClass(Hint hint, PyTarget target) {
        List<Method> methods = ObjectProxy.toBind(target.type());
        if (promises.classes(hint).isEmpty() || (methods.size() == 1 && promises.isCallable(hint))) {
            return List.of();
        }
        List<String> problems = new ArrayList<>();
        for (Method method : methods) {
            Access access = access(method);
            List<String> names = access != null ? access.spellings() : List.of();
            // An attribute may be set from outside, as a model's are when it is fitted.
            if (access != null
                    && access.isNamedCall()
                    && Access.standard(target.type(), method) == null
                    && !access.name().contains(".")
                    && !promises.mayHave(hint, names)) {
                problems.add(hint.simpleName() + " has no method " + names.get(0) + ", which " + target + "."
                        + method.getName() + " calls");
            }
        }
        problems.addAll(ofMethods(methods, target, signature -> promises.ofMethod(hint, signature), hint.simpleName()));
        return problems;
    }

    /** {@code null} if its annotations are wrong, which is reported when it is bound. */
    private static @Nullable Access access(Method method) {
        try {
            return Access.of(Signature.of(method));
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private List<String> ofMethods(
            List<Method> methods, PyTarget owner, Function<Signature, List<Hint>> hints, String label) {
        List<String> problems = new ArrayList<>();
        for (Method method :
                methods.stream().sorted(Comparator.comparing(Method::toString)).toList()) {
            Access access = access(method);
            String sides = owner + "." + method.getName() + " and " + label + "."
                    + (access != null ? access.name() : method.getName());
            try {
                ofMethod(Signature.of(method), owner, hints).forEach(problem -> problems.add(sides + ": " + problem));
            } catch (Promises.Mismatch e) {
                problems.add(sides + ": " + e.getMessage());
            } catch (RuntimeException e) {
                // Hints are the application's code, and one that cannot be read promises nothing.
                LOG.debug("Cannot compare " + sides, e);
            }
        }
        return problems;
    }

    private List<String> ofMethod(Signature signature, PyTarget owner, Function<Signature, List<Hint>> hinted) {
        List<Hint> hints =
                signature.lack() != null || !Access.of(signature).isNamedCall() ? List.of() : hinted.apply(signature);
        if (hints.isEmpty()) {
            return Stream.ofNullable(signature.lack()).toList();
        }
        List<String> problems = new ArrayList<>();
        List<Integer> order = Binding.order(signature);
        for (int position = 0; position < order.size(); position++) {
            int index = order.get(position);
            Parameter parameter = signature.parameters().get(index);
            if (!parameter.isAnnotationPresent(PyView.class) && !parameter.isAnnotationPresent(PyTuple.class)) {
                problems.addAll(arguments.check(
                        signature.parameter(owner, index),
                        position + 1 < hints.size() ? hints.get(position + 1) : Hint.ANY,
                        SentArgument.name(parameter, index)));
            }
        }
        PyTarget declared = signature.result(owner);
        PyTarget result = engine.target(declared, declared.options());
        if (result.boxedType() != Void.class && signature.block() == null) {
            boolean many = signature.delivery() == Signature.Delivery.MANY;
            PyTarget whole = many
                    ? result.of(Stream.class, result)
                    : signature.isBatch() ? result.of(List.class, result) : result;
            problems.addAll(
                    results.check(hints.get(0), whole, signature.isBatch() ? "the results of a batch" : "result"));
        }
        return problems;
    }
}
