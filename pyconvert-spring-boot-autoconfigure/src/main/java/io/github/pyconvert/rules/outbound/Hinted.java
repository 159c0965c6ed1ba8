package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Proxies;
import io.github.pyconvert.outbound.OutboundSettings;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.value.NamedTuple;
import io.github.pyconvert.value.Range;
import io.github.pyconvert.value.Tuple;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/**
 * A value under a type hint. Its rule takes it apart one level at a time, beside the hint and the declared type, since
 * an array's width and an empty list's columns are lost in a plain copy. Python's adapters do the rest.
 */
public final class Hinted implements ToPython {

    private final Object value;
    private final Hint hint;
    private final @Nullable PyTarget declared;
    private final @Nullable Hinted parent;
    private final boolean asTuple;

    private Hinted(Object value, Hint hint, @Nullable PyTarget declared, @Nullable Hinted parent, boolean asTuple) {
        this.asTuple = asTuple;
        this.value = value;
        this.hint = hint;
        this.declared = declared;
        this.parent = parent;
    }

    public static void addTo(RuleList rules) {
        rules.add("ask-hint", Hinted.class, "what a parameter's type hint asks for")
                .order(Ordered.HIGHEST_PRECEDENCE)
                .convert(Hinted::convert);
    }

    /** The value itself if the hint can make no difference to it. */
    public static @Nullable Object of(@Nullable Object value, Hint hint, PyTarget declared) {
        return of(value, hint, declared, null);
    }

    /** As {@link #of}, but the value itself becomes a tuple, whatever the hint is. */
    public static @Nullable Object tuple(@Nullable Object given, Hint hint, PyTarget declared) {
        Object value = Optionals.unwrap(given);
        if (value == null || value instanceof ToPython || value instanceof PyWrapper || value instanceof Py) {
            return value instanceof ToPython || value == null ? value : ToPython.call("builtins:tuple", value);
        }
        return new Hinted(value, hint.asTuple(), value == given ? declared : null, null, true);
    }

    private static @Nullable Object of(
            @Nullable Object given, Hint hint, @Nullable PyTarget declared, @Nullable Hinted parent) {
        if (given == null || hint.asksNothing() || isSettled(given)) {
            return given;
        } else if (given instanceof Optional<?> optional) {
            PyTarget content = declared != null && Optionals.isOptional(declared) ? Optionals.content(declared) : null;
            return of(optional.orElse(null), hint, content, parent);
        }
        return new Hinted(given, hint, declared, parent, false);
    }

    private static boolean isSettled(@Nullable Object value) {
        return value == null
                || value instanceof String
                || ClassUtils.isPrimitiveWrapper(value.getClass())
                || value instanceof Enum
                || value instanceof ToPython
                || value instanceof Py
                || value instanceof PyWrapper;
    }

    private Object convert(Context context) {
        for (Hinted above = parent; above != null; above = above.parent) {
            if (above.value == value) {
                throw context.refusal(ConversionLimits.cycleOf(value));
            }
        }
        Class<?> type = value.getClass();
        if (asTuple) {
            return wholeTuple(context);
        } else if (hint.form == Hint.Form.MESSAGE
                && Libraries.isDescribedMessage(type)
                && !OutboundSettings.isCustomized(type, context)) {
            return Messages.asMessage(value, hint.dtype, context);
        } else if (StandIns.has(type, context)) {
            return simpler(StandIns.of(value, context));
        } else if (Queries.isOne(type) && !OutboundSettings.isCustomized(type, context)) {
            OutboundSettings.requireReadable(type, context);
            Object plain = Queries.plain(value, hint, context);
            if (plain != null) {
                return simpler(plain);
            }
        }
        Object form = hint.form == Hint.Form.IMAGE
                ? Images.under(hint, value, context)
                : hint.isBulk() ? bulk(context) : hint.form == Hint.Form.MESSAGE ? null : plain(context);
        return form != null ? form : declared != null ? new SendAs.Typed(value, declared) : value;
    }

    private Object wholeTuple(Context context) {
        Class<?> type = value.getClass();
        if (value instanceof Map.Entry<?, ?> entry) {
            return ToPython.tuple(items(Arrays.asList(entry.getKey(), entry.getValue()), null));
        } else if (value instanceof Object[] || value instanceof Collection) {
            return ToPython.tuple(items(
                    value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value,
                    declared != null ? ColumnTypes.element(declared) : null));
        } else if (type.isRecord()) {
            return tuple(context);
        } else if (!type.isArray()) {
            throw context.refusal("@PyTuple needs a record, a collection or an array, whose parts have an order");
        }
        return ToPython.tuple(value);
    }

    /** What stands in for the value is ours alone, so it is never wrapped. */
    private Object simpler(@Nullable Object standIn) {
        Object hinted = of(standIn, hint, null, this);
        return hinted != null ? BulkCopies.data(hinted) : Optional.empty();
    }

    private @Nullable Object bulk(Context context) {
        boolean items = value.getClass().isArray() || value instanceof Collection || value instanceof Buffer;
        if (hint.form == Hint.Form.FRAME) {
            return Frames.frame(hint.maker, value, declared, context);
        } else if (hint.form == Hint.Form.SERIES) {
            return items || value instanceof Map ? Frames.series(hint, value, declared, context) : null;
        }
        return items ? BulkCopies.hinted(hint, value, declared, context) : Images.under(hint, value, context);
    }

    /** {@code null} to leave the value to the rules. */
    private @Nullable Object plain(Context context) {
        Class<?> type = value.getClass();
        boolean named = (type.isRecord() && Property.hasParts(type)) || DataRules.hasProperties(type, context);
        boolean container = value instanceof Collection || value instanceof Map || type.isArray();
        if (NamedClasses.isNamed(type) && !hint.isTuple()) {
            return null;
        } else if (named && type.isAnnotationPresent(PyTuple.class)) {
            return hint.isTuple() || hint.form == Hint.Form.ITEMS ? tuple(context) : BulkCopies.data(value);
        } else if (!container && hint.form == Hint.Form.ITEMS) {
            // An iterator or a stream stays what it is.
            return null;
        } else if (!named && !container && !(value instanceof Map.Entry)) {
            return BulkCopies.data(value);
        }
        boolean views = context.options().arguments() == PyOptions.Arguments.VIEW;
        if (!views && hint.isAllData()) {
            return BulkCopies.data(value);
        } else if ((views && !type.isRecord() && !hint.reachesBulk()) || OutboundSettings.isCustomized(type, context)) {
            return null;
        } else if (value instanceof Map<?, ?> map) {
            return entries(CopyRules.withDefaults(map));
        } else if (value instanceof Map.Entry<?, ?> entry) {
            return ToPython.tuple(items(Arrays.asList(entry.getKey(), entry.getValue()), null));
        } else if (named) {
            return hint.isTuple() ? tuple(context) : fields(context);
        }
        return value instanceof Object[] array
                ? sequence(Arrays.asList(array))
                : value instanceof Collection<?> collection ? sequence(collection) : null;
    }

    private @Nullable Object sequence(Collection<?> items) {
        if (items instanceof Range
                || items instanceof NamedTuple
                || items.stream().allMatch(Hinted::isSettled)) {
            return null;
        }
        List<@Nullable Object> hinted = items(items, declared != null ? ColumnTypes.element(declared) : null);
        if (items instanceof Set) {
            return ToPython.set(new LinkedHashSet<>(hinted));
        }
        return items instanceof Tuple ? ToPython.tuple(hinted) : ToPython.list(hinted);
    }

    private List<@Nullable Object> items(Collection<?> items, @Nullable PyTarget element) {
        List<@Nullable Object> hinted = new ArrayList<>(items.size());
        items.forEach(item -> hinted.add(of(item, hint.item(hinted.size()), element, this)));
        return hinted;
    }

    private @Nullable Object entries(Map<?, ?> map) {
        PyTarget element = declared != null ? declared.argument(Map.class, 1) : null;
        Map<@Nullable Object, @Nullable Object> hinted = new LinkedHashMap<>();
        map.forEach((key, each) -> hinted.put(
                of(key, hint.key(), null, this), isSettled(each) ? each : of(each, hint.value(key), element, this)));
        // The keys of an identity map may be equal, and the rules refuse that.
        return hinted.size() == map.size() ? ToPython.dict(hinted) : null;
    }

    private Object fields(Context context) {
        Object form = Shape.hinted(Proxies.loaded(value), hint, context);
        if (!(form instanceof SendAs.Fields fields)) {
            return form != null ? BulkCopies.data(form) : Optional.empty();
        }
        List<@Nullable Object> hinted = fields.values();
        for (int i = 0; i < hinted.size(); i++) {
            Object field = hinted.get(i);
            if (!isSettled(field)) {
                String name = fields.names().get(i);
                hinted = hinted == fields.values() ? new ArrayList<>(hinted) : hinted;
                hinted.set(i, part(field, hint.value(name), name, context));
            }
        }
        return new SendAs.Fields(fields.names(), hinted);
    }

    private Object tuple(Context context) {
        Shape shape = Shape.of(value.getClass(), context);
        List<@Nullable Object> values = shape.values(value, context);
        if (hint.form == Hint.Form.TUPLE && values.size() != hint.parts().size()) {
            throw context.refusal("it has " + values.size() + " components, and the hinted tuple "
                    + hint.parts().size());
        }
        List<@Nullable Object> hinted = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            hinted.add(part(values.get(i), hint.item(i), shape.names().get(i), context));
        }
        return ToPython.tuple(hinted);
    }

    /** A component's declared type is worked out only where a bulk form will need it. */
    private @Nullable Object part(@Nullable Object part, Hint inner, String name, Context context) {
        if (!inner.reachesBulk()) {
            return of(part, inner, null, this);
        }
        Shape shape = Shape.of(value.getClass(), context);
        int index = shape.names().indexOf(name);
        PyTarget whole = ColumnTypes.exactly(value.getClass(), declared, context);
        return of(part, inner, index < 0 ? null : shape.properties().get(index).target(whole), this);
    }

    /** For the path of a value whose key this is. */
    @Override
    public String toString() {
        return value.toString();
    }
}
