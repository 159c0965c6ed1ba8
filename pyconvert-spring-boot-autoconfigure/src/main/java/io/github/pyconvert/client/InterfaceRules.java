package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOperator;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyList;
import java.io.Closeable;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Python objects as the application's interfaces, and as futures. */
public final class InterfaceRules {

    private static final Set<Package> OURS = Set.of(Py.class.getPackage(), PyList.class.getPackage());

    private static final String CALLABLE = "collections.abc:Callable";

    private InterfaceRules() {}

    /** These go before the rest of the table, so that each is ahead of the rule that would otherwise take its values. */
    public static void addTo(RuleList rules, UnaryOperator<String> placeholders) {
        rules.add("callable-to-interface", CALLABLE, Object.class)
                .note("an interface of your own with one method, if that stands for more than calling the object")
                .when((type, target) -> isOwnInterface(target.type())
                        && !target.type().isAnnotationPresent(PyClass.class)
                        && ObjectProxy.toBind(target.type()).size() == 1)
                .prepare((type, target) -> ofCallable(target, placeholders));
        rules.add("closeable", "builtins:object", Object.class)
                .note("`AutoCloseable` or `Closeable`, for a callable or an object with a `close` method")
                .when((type, target) -> (target.type() == AutoCloseable.class || target.type() == Closeable.class)
                        && (type.isA("close") || type.isA(CALLABLE)))
                .prepare((type, target) -> new ToProxy(target, placeholders, null));
        for (Map.Entry<String, String> kind : List.of(
                Map.entry("future", "concurrent.futures:Future"),
                Map.entry("awaitable", "collections.abc:Awaitable"))) {
            rules.add(kind.getKey(), kind.getValue(), Object.class)
                    .note(
                            "`CompletableFuture`, `CompletionStage` or `Future`; it holds no lane, and passes a cancel on")
                    .when((type, target) -> Signature.isFuture(target.type()))
                    .convert((value, context) -> (Object) FutureResult.following(
                            Handle.of(context.keep(value)),
                            context.target().argument(context.target().type(), 0)));
        }
        rules.add("object-to-interface", "builtins:object", Object.class)
                .order(PyRule.CAST_ORDER + 1)
                .note("last: an interface of your own, whose methods call the object's")
                .when((type, target) -> isOwnInterface(target.type())
                        && (!Interfaces.abstractMethods(target.type()).isEmpty()
                                || target.type().isAnnotationPresent(PyClass.class)))
                .prepare((type, target) -> {
                    PyClass named = target.type().getAnnotation(PyClass.class);
                    return named == null || type.isA(named.value())
                            ? new ToProxy(target, placeholders, null)
                            : (value, context) -> context.decline("it is not a " + named.value());
                });
    }

    /** The JDK's functional methods always call the object: a torch module has an unrelated {@code apply}. */
    private static @Nullable PyConversion ofCallable(PyTarget target, UnaryOperator<String> placeholders) {
        Method method = ObjectProxy.toBind(target.type()).get(0);
        // Only a proxy can do these. For a batch, it calls the object itself if that has no such method.
        boolean special = Access.standard(target.type(), method) != null
                || Stream.of(PyBatch.class, PyWith.class, PyOperator.class).anyMatch(method::isAnnotationPresent)
                || (method.isAnnotationPresent(PyAttribute.class) && method.getParameterCount() > 0)
                || Stream.of(method.getParameters()).anyMatch(each -> each.isAnnotationPresent(PyTuple.class));
        return !special && Property.isPlatformClass(method.getDeclaringClass())
                ? null
                : new ToProxy(target, placeholders, special ? null : method);
    }

    static boolean isOwnInterface(Class<?> type) {
        return type.isInterface()
                && !type.isSealed()
                && !type.isAnnotation()
                && !Property.isPlatformClass(type)
                && !(OURS.contains(type.getPackage()) && type.getEnclosingClass() == null)
                && !Collection.class.isAssignableFrom(type)
                && !Map.class.isAssignableFrom(type);
    }
}
