package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.ValueTypes;
import io.github.pyconvert.rules.outbound.DataRules;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.runtime.Callback;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.Buffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.io.InputStreamSource;
import org.springframework.util.function.SingletonSupplier;

/** Whatever is neither converted nor copied is wrapped. */
public final class WrapperRules {

    private static final String PY = "_pyconvert.rules.wrappers:";

    private WrapperRules() {}

    public static void addTo(RuleList rules) {
        rules.add("wrap-class", Class.class, "a type; `List[String]` is a `ResolvableType`")
                .convert((value, context) -> new Callback.Wrapped(
                        value,
                        PY + "wrap_class",
                        ClassOperations::perform,
                        List.of(Members.statics(value).key(), value.getSimpleName())));
        rules.add("wrap-beans", BeanFactory.class, "a module of the beans, with `seval`")
                .convert((value, context) ->
                        new Callback.Wrapped(value, PY + "Beans", BeanOperations::perform, List.of()));
        rules.add("wrap-number", Number.class, "the matching `numbers` ABC")
                .convert((value, context) -> object(value, NumberOperations.base(value), NumberOperations::perform));
        rules.add("wrap-list", List.class, "`MutableSequence`, in `view` mode")
                .when((type, mode) -> mode == PyOptions.Arguments.VIEW)
                .convert((value, context) -> object(value, PY + "JavaList", SequenceOperations::perform));
        rules.add("wrap-set", Set.class, "`MutableSet`")
                .convert((value, context) -> object(value, PY + "JavaSet", new KeyedOperations()));
        rules.add("wrap-collection", Collection.class, "`Collection`")
                .convert((value, context) -> object(value, PY + "JavaCollection", new KeyedOperations()));
        rules.add("wrap-map", Map.class, "`MutableMapping`")
                .convert((value, context) -> object(value, PY + "JavaMap", new KeyedOperations()));
        rules.add("wrap-iterator", Iterator.class, "an iterator")
                .convert((value, context) ->
                        object(value, PY + "JavaIterator", (self, call) -> next(value, self, call)));
        rules.add("wrap-stream", BaseStream.class, "an iterator").convert((value, context) -> stream(value));
        rules.add("wrap-buffer", Buffer.class, "a `Sequence` with `__array__`; a direct buffer shares its memory")
                .convert((value, context) -> object(
                        value,
                        value.isDirect() && !(value instanceof CharBuffer) ? PY + "JavaDirectBuffer" : PY + "JavaArray",
                        SequenceOperations::perform));
        rules.add("wrap-input-stream", InputStream.class, "`BufferedIOBase`; seekable over an array or a file")
                .convert((value, context) -> {
                    Seekable position = Seekable.of(value);
                    return new Callback.Wrapped(
                            value, PY + "Input", StreamOperations.reading(value, position), List.of(position != null));
                });
        rules.add(
                        "wrap-input-source",
                        InputStreamSource.class,
                        "`BufferedIOBase` with its own methods too, for `MultipartFile` and `Resource`")
                .when((type, mode) -> !type.isRecord() && !AutoCloseable.class.isAssignableFrom(type))
                .convert((value, context) -> object(value, PY + "Source", StreamOperations.reading(value)));
        rules.add("wrap-output-stream", OutputStream.class, "`BufferedIOBase`; seekable over an array or a file")
                .convert((value, context) -> {
                    Sink sink = Sink.of(value);
                    return sink != null
                            ? new Callback.Wrapped(
                                    value, PY + "SeekableOutput", StreamOperations.writing(sink), List.of())
                            : new Callback.Wrapped(value, PY + "Output", StreamOperations::perform, List.of());
                });
        rules.add("wrap-reader", Reader.class, "`TextIOBase`")
                .convert((value, context) ->
                        new Callback.Wrapped(value, PY + "TextInput", StreamOperations.reading(value), List.of()));
        rules.add("wrap-writer", Writer.class, "`TextIOBase`")
                .convert((value, context) ->
                        new Callback.Wrapped(value, PY + "TextOutput", StreamOperations::perform, List.of()));
        rules.add("wrap-array", Object.class, "a `Sequence` with `__array__`, for an array")
                .when((type, mode) -> type.isArray())
                .convert((value, context) -> object(value, PY + "JavaArray", SequenceOperations::perform));
        rules.add(
                        "wrap-object",
                        Object.class,
                        "its public fields and methods; callable if it is a function; `with` if `AutoCloseable`")
                .convert((value, context) -> object(value, PY + "JavaObject", ObjectOperations::perform));
    }

    private static ToPython object(Object value, String base, Callback.Operations operations) {
        Members members = Members.of(value.getClass());
        List<String> bases = new ArrayList<>(List.of(base));
        if (members.function() != null) {
            bases.add(PY + "Function");
        }
        if (value instanceof AutoCloseable) {
            bases.add(PY + "Resource");
        }
        if (base.equals(PY + "JavaObject")) {
            plainForm(value.getClass()).ifPresent(form -> bases.add(0, form));
        }
        if (value instanceof Iterable && base.equals(PY + "JavaObject")) {
            bases.add(0, PY + "Iterable");
        }
        return new Callback.Wrapped(value, PY + "wrap", operations, List.of(members.key(), members.name, bases));
    }

    /** The class that lets a wrapper act as its plain form. */
    private static Optional<String> plainForm(Class<?> type) {
        if (ValueTypes.isValue(type)) {
            return Optional.of(PY + "PlainValue");
        }
        return ValueTypes.isJson(type) || DataRules.hasProperties(type)
                ? Optional.of(PY + "PlainParts")
                : Optional.empty();
    }

    /** The stream is not touched until Python iterates it, so one that only passes through is still whole. */
    private static ToPython stream(BaseStream<?, ?> stream) {
        Supplier<Iterator<?>> items = SingletonSupplier.<Iterator<?>>of(stream::iterator)::obtain;
        return object(
                stream,
                PY + "JavaIterator",
                (self, call) -> call.operation().equals("next")
                        ? next(items.get(), self, call)
                        : ObjectOperations.perform(self, call));
    }

    private static @Nullable Object next(Iterator<?> items, Object self, Callback call) throws Throwable {
        if (!call.operation().equals("next")) {
            return ObjectOperations.perform(self, call);
        }
        return ToPython.list(items.hasNext() ? Collections.singletonList(items.next()) : List.of());
    }
}
