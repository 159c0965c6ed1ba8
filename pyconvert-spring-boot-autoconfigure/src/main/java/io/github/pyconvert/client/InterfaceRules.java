package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyRule;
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

/** Python objects as the application's interfaces, and as futures. */
public final class InterfaceRules {

    private static final Set<Package> OURS = Set.of(Py.class.getPackage(), PyList.class.getPackage());

    private InterfaceRules() {}

    /** These go before the rest of the table, so that each is ahead of the rule that would otherwise take its values. */
    public static void addTo(RuleList rules, UnaryOperator<String> placeholders) {
        PyConversion proxy = (value, context) -> ObjectProxy.bind(value, context, placeholders);
        rules.add("callable-to-interface", "collections.abc:Callable", Object.class)
                .note("an interface of your own, if the callable also has a method of that name")
                .when((type, target) -> isOwnInterface(target.type())
                        && ObjectProxy.toBind(target.type()).size() == 1)
                .convert((value, context) ->
                        hasTheMethod(value, context) ? proxy.convert(value, context) : context.decline());
        rules.add("closeable", "builtins:object", Object.class)
                .note("`AutoCloseable` or `Closeable`, for an object with a `close` method")
                .when((type, target) ->
                        (target.type() == AutoCloseable.class || target.type() == Closeable.class) && type.isA("close"))
                .convert(proxy);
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
                        && !Interfaces.abstractMethods(target.type()).isEmpty())
                .convert(proxy);
    }

    /** The JDK's functional methods always call the object: a torch module has an unrelated {@code apply}. */
    private static boolean hasTheMethod(Py value, PyContext context) {
        Method method = ObjectProxy.toBind(context.target().type()).get(0);
        // Only a proxy can gather calls. It calls the object itself if that has no such method.
        return method.isAnnotationPresent(PyBatch.class)
                || (!Property.isPlatformClass(method.getDeclaringClass()) && Binding.exists(Handle.of(value), method));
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
