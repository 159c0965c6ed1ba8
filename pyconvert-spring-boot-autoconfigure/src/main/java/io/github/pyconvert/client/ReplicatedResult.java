package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.pool.Lane;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;

/** A {@link PyReplicated} method: it takes a snapshot of its arguments, and has each process call the function with that. */
record ReplicatedResult(Invoker invoker, MethodModel model, BoundPython module) implements ResultAdapter {

    private static final String PY = "_pyconvert.client.replicas:";

    /** An {@link IllegalArgumentException} says why the method cannot have the annotation. */
    static void check(Class<?> type, Signature signature) {
        PythonModule module = type.getAnnotation(PythonModule.class);
        Assert.isTrue(module != null, "@PyReplicated is for a method of a @PythonModule interface");
        Assert.isTrue(
                requireNonNull(module).thread().isEmpty(),
                "@PyReplicated gives the object a thread of its own, so its module cannot have one");
        Assert.isTrue(
                signature.delivery() == Signature.Delivery.VALUE
                        && InterfaceRules.isOwnInterface(ResolvableType.forMethodReturnType(signature.method(), type)
                                .toClass()),
                "@PyReplicated needs a method that waits, and returns an interface of your own");
    }

    @Override
    public Object call(@Nullable Object[] given) {
        Assert.state(Lane.current() == null, () -> invoker.name + " has @PyReplicated, so a rule cannot call it");
        // Loading takes as long as importing does, and may have to wait for another object to load.
        Duration limit =
                Objects.requireNonNullElse(model.ownTimeout, module.runtime().startTimeout());
        Object snapshot = snapshot(given, limit);
        Replicas replicas = new Replicas(
                invoker.result,
                there -> invoker.guard.around(() -> there.holdPlain(
                        PY + "make", invoker.key(), there.hasOwnThread(), Lane.inCallback(), snapshot)));
        replicas.start(invoker.name, module, model.ownTimeout);
        try {
            return replicas.proxy(model.placeholders);
        } catch (RuntimeException badAnnotation) {
            replicas.close(module.timeout());
            throw badAnnotation;
        }
    }

    private Object snapshot(@Nullable Object[] given, Duration limit) {
        List<String> names = new ArrayList<>();
        List<Object> arguments = new ArrayList<>(List.of(new SendAs.Plain(names)));
        for (SendAs.Named argument : invoker.forms(given)) {
            names.add(argument.name());
            arguments.add(
                    new SendAs.For(SendAs.Purpose.SNAPSHOT, new SendAs.InMode(PyOptions.Arguments.DATA, argument)));
        }
        // Unless a handle is among the arguments, any process will do.
        BoundPython python = invoker.route(given).python().withTimeout(limit);
        return requireNonNull(python.run(
                invoker.name,
                python.fixed() != null ? python.where() : python.affinity(),
                () -> (python.fixed() != null ? python : python.here()).ask(PY + "snapshot", arguments.toArray())));
    }
}
