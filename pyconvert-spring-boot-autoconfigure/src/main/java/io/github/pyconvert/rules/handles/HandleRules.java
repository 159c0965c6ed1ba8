package io.github.pyconvert.rules.handles;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.LowerBound;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.view.PyRef;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/** The two ends of the table: Java objects that come back, and handles for whatever nothing else takes. */
public final class HandleRules {

    private HandleRules() {}

    public static void addFirst(RuleList rules) {
        rules.add("ref", "builtins:object", PyRef.class)
                .order(Ordered.HIGHEST_PRECEDENCE)
                .note("a bare reference, even to `None`")
                .convert((value, context) -> new PyRef(context.keep(value)));
        rules.add("java-object", sameInstance(OwnClasses.WRAPPER));
        rules.add("jep-object", sameInstance("java.lang:Object"));
    }

    public static void addLast(RuleList rules) {
        rules.add("handle", "builtins:object", Py.class, Object.class)
                .note("a handle; refused in `copy` mode")
                .when((type, target) -> target.type() != Iterable.class)
                .convert((value, context) -> context.target().untyped() == PyOptions.Untyped.COPY
                        ? context.decline("it has no plain Java form")
                        : context.keep(value));
    }

    private static PyRule sameInstance(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .order(Ordered.HIGHEST_PRECEDENCE)
                .description("the wrapped instance itself")
                .when((type, target) -> target.type() != PyRef.class)
                .convert((value, context) -> {
                    Object instance = context.javaObject(value);
                    if (instance instanceof Class<?> type
                            && context.target().type() == Class.class
                            && !isWithinBound(type, context.target())) {
                        return context.decline(type.getName() + " is outside the bound "
                                + context.target().argument(Class.class, 0));
                    }
                    return instance != null && fits(instance, context.target(), 0) ? instance : context.decline();
                });
    }

    /** A collection whose elements are of another type is left to the rules that copy it. */
    private static boolean fits(@Nullable Object instance, PyTarget target, int depth) {
        if (depth > 0 && target.annotations().size() > (target.isNullable() ? 1 : 0)) {
            // Only a copy checks each element against its annotations.
            return false;
        } else if (instance == null || target.type() == Object.class || depth > 32) {
            return true;
        }
        if (!target.boxedType().isInstance(instance)) {
            return false;
        }
        if (instance instanceof Class<?> type) {
            return isWithinBound(type, target);
        } else if (instance instanceof Map<?, ?> map) {
            return allFit(map.keySet(), target.argument(Map.class, 0), depth)
                    && allFit(map.values(), target.argument(Map.class, 1), depth);
        }
        return !(instance instanceof Collection<?> items) || allFit(items, target.argument(Iterable.class, 0), depth);
    }

    private static boolean isWithinBound(Class<?> type, PyTarget target) {
        PyTarget bound = target.argument(Class.class, 0);
        return bound.annotation(LowerBound.class) != null
                ? type.isAssignableFrom(bound.type())
                : bound.type() == Object.class || ClassUtils.isAssignable(bound.type(), type);
    }

    private static boolean allFit(Collection<?> items, PyTarget element, int depth) {
        return element.type() == Object.class || items.stream().allMatch(item -> fits(item, element, depth + 1));
    }
}
