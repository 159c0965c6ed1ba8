package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Lane;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** A Python object behind an interface. It goes back to Python as that object. */
final class ObjectProxy implements InvocationHandler {

    private static final String PY = "_pyconvert.client.proxies:";
    static final String SHAPES = PY + "shapes";

    private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

    private final PyTarget target;
    private final Subject subject;

    /** Most objects of a long list are never called, so this is made on the first call. */
    private volatile @Nullable Map<Method, ModuleMethod> methods;

    /** What a closed object still answers, so that a set which holds it can let go of it. */
    private volatile @Nullable Integer lastHash;

    ObjectProxy(PyTarget target, Subject subject) {
        this.target = target;
        this.subject = subject;
    }

    /** Makes proxies for one interface. */
    static Function<InvocationHandler, Object> maker(Class<?> type) {
        return Interfaces.proxies(Stream.of(type, PyWrapper.class).distinct().toArray(Class<?>[]::new));
    }

    /** The methods that the object must have. It need not have {@code close}. */
    static List<Method> toBind(Class<?> type) {
        return Interfaces.abstractMethods(type).stream()
                .filter(method -> method.getDeclaringClass() != PyWrapper.class && !isClose(method))
                .toList();
    }

    static boolean isClose(Method method) {
        return method.getName().equals("close")
                && method.getParameterCount() == 0
                && method.getReturnType() == void.class
                && !method.isAnnotationPresent(PyName.class);
    }

    /** Calls the object's own way to close, if it has one and its Python is still there. */
    static void callClose(Handle object, Class<?> type) {
        BoundPython python = object.python();
        if (python.interpreter().isClosed()) {
            return;
        }
        String name = object.type().simpleName();
        python.runToClose(name + ".close", () -> {
            if (Boolean.TRUE.equals(python.askPlain(Binding.CLOSE, object, Lane.inCallback(), python.hasOwnThread()))
                    && Stream.of(type.getMethods())
                            .map(method -> method.getAnnotation(PyWith.class))
                            .noneMatch(with -> with != null && with.self())
                    && WARNED.add(type.getName() + " " + name)) {
                LogFactory.getLog(ObjectProxy.class)
                        .warn(type.getSimpleName() + ".close() does not run __exit__ of Python's " + name + ", so what"
                                + " 'with' would do at its end, such as a commit, is not done. For that, give the"
                                + " interface a method with @PyWith(self = true). This is logged once.");
            }
        });
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) {
        if (method.getDeclaringClass() == Object.class) {
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0] || (hasEquality() && isEqualTo(arguments[0]));
                case "hashCode" -> hash(proxy);
                default -> isPythonic() && subject.isOpen() ? subject.handle().toString() : target + " in Python";
            };
        } else if (method.getDeclaringClass() == PyWrapper.class) {
            return subject.handle();
        } else if (isClose(method)) {
            subject.close();
            return null;
        }
        subject.requireOpen();
        Map<Method, ModuleMethod> known = methods();
        ModuleMethod bound = known.get(method);
        if (bound == null) {
            // Outside the map's lock, since it may have to ask Python.
            ModuleMethod fresh = subject.method(method);
            bound = Objects.requireNonNullElse(known.putIfAbsent(method, fresh), fresh);
        }
        return bound.invoke(arguments);
    }

    private Map<Method, ModuleMethod> methods() {
        Map<Method, ModuleMethod> known = methods;
        if (known == null) {
            synchronized (this) {
                known = methods = Objects.requireNonNullElseGet(methods, ConcurrentHashMap::new);
            }
        }
        return known;
    }

    private boolean isPythonic() {
        return target.options().defaultsLevel() > 1;
    }

    private boolean hasEquality() {
        return isPythonic() && subject.isSingle() && subject.isOpen();
    }

    private boolean isEqualTo(@Nullable Object other) {
        if (!(Interfaces.handlerOf(other) instanceof ObjectProxy that) || !that.hasEquality()) {
            return false;
        }
        Handle one = subject.handle();
        Handle another = that.subject.handle();
        return one.python().interpreter().sharesObjectsWith(another.python().interpreter())
                && Boolean.TRUE.equals(one.python().near(new Object[] {another}).ask(PY + "equal", one, another));
    }

    private int hash(Object proxy) {
        Integer hash = lastHash;
        if (hasEquality()) {
            Handle object = subject.handle();
            lastHash = hash =
                    requireNonNull(object.python().ask(PY + "hash_of", object)).hashCode();
        }
        return hash != null ? hash : System.identityHashCode(proxy);
    }

    /** What a proxy stands for: one object, or the copies of a replicated one. */
    interface Subject {

        Handle handle();

        /** Whether it is one object for as long as it lives, which equality needs. */
        boolean isSingle();

        boolean isOpen();

        void requireOpen();

        ModuleMethod method(Method method);

        /** Closing twice is harmless. */
        void close();
    }
}
