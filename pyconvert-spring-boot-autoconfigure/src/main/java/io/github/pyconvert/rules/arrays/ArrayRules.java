package io.github.pyconvert.rules.arrays;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyBuffer;
import io.github.pyconvert.view.memory.DType;
import io.github.pyconvert.view.memory.Layout;
import io.github.pyconvert.view.memory.MemoryView;
import java.nio.Buffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Arrays of every protocol, to arrays, collections, NIO buffers, scalars and zero-copy views. */
public final class ArrayRules {

    private static final String PY = "_pyconvert.rules.arrays.describe:";

    static final PyReader DESCRIBE = PyReader.of(PY + "describe");
    private static final List<String> PROTOCOLS =
            List.of("buffer", "__array_interface__", "__array_struct__", PY + "Strided", "__array__", "__dlpack__");

    /** From this protocol on, asking for the array may compute or copy it. */
    private static final int FIRST_METHOD = 4;

    private static final PyReader NO_AXES = PyReader.of(PY + "no_axes");
    private static final PyReader RAW = PyReader.of(PY + "buffers");
    private static final String TARGETS = "`PyArray`; arrays, collections and NIO buffers; a scalar from rank 0";

    private ArrayRules() {}

    public static void addTo(RuleList rules) {
        rules.add("buffer", protocol(0, TARGETS));
        rules.add("array-interface", protocol(1, "as `buffer`"));
        rules.add("array-struct", protocol(2, "as `buffer`"));
        rules.add("array-row", protocol(3, "a row of one of those"));
        rules.add("array-method", protocol(4, "as `buffer`, but a handle when the target is `Object`"));
        rules.add("dlpack", protocol(5, "as `array-method`, on the CPU"));
        rules.add("array-instance", "builtins:object", Object.class)
                .note("as `buffer`, where the array interface is an attribute of the instance")
                .when((type, target) -> protocolOf(type) < 0
                        && mayHaveOwnInterface(type)
                        && (target.untyped() != null || isArrayLike(target)))
                .prepare(ArrayRules::prepare);
        rules.add("buffer-view", "buffer", PyBuffer.class)
                .note("raw bytes, zero-copy")
                .convert(ArrayRules::rawView);
    }

    static Class<?> arrayType(Class<?> item, int rank) {
        return rank == 0 ? item : arrayType(item.arrayType(), rank - 1);
    }

    static Object notPlainMemory(Described array, PyContext context) {
        return array.isArray()
                ? context.decline("its items are not plain memory that Java can read")
                : array.decline(context);
    }

    private static PyRule protocol(int index, String description) {
        return PyRule.from(PROTOCOLS.get(index))
                .to(Object.class)
                .description(description)
                .when((type, target) -> protocolOf(type) == index)
                .prepare(ArrayRules::prepare);
    }

    /** The first protocol that a class has. One reader serves them all, so there is no sense in trying a second. */
    private static int protocolOf(PyType type) {
        return IntStream.range(0, PROTOCOLS.size())
                .filter(i -> type.isA(PROTOCOLS.get(i)))
                .findFirst()
                .orElse(-1);
    }

    private static boolean mayHaveOwnInterface(PyType type) {
        return (type.isA("__dict__") || type.isA("types:SimpleNamespace"))
                && Stream.of(
                                "collections.abc:Mapping",
                                "builtins:type",
                                "enum:Enum",
                                "__dataclass_fields__",
                                OwnClasses.PAGED,
                                OwnClasses.WRAPPER)
                        .noneMatch(type::isA);
    }

    private static boolean isArrayLike(PyTarget target) {
        Class<?> type = target.type();
        return type == PyArray.class
                || type.isArray()
                || Buffer.class.isAssignableFrom(type)
                || Collection.class.isAssignableFrom(type)
                || (Iterable.class.isAssignableFrom(type) && mayBeOneItem(type));
    }

    private static @Nullable PyConversion prepare(PyType type, PyTarget target) {
        // Scalars export their memory too, and pandas' __array__ loses what its own rules keep.
        boolean scalar =
                type.isA("numpy:generic") || type.isA("numpy.ma.core:MaskedConstant") || type.isA("builtins:str");
        boolean pandas = Stream.of(
                        "pandas:DataFrame", "pandas:Series", "pandas:Index", "pandas.api.extensions:ExtensionArray")
                .anyMatch(type::isA);
        if (scalar || (pandas && target.type() != PyArray.class)) {
            return null;
        }
        Class<?> wanted = target.type();
        Class<?> bufferItem = Primitives.itemOf(wanted);
        if (target.untyped() == PyOptions.Untyped.COPY) {
            return ArrayRules::plainCopy;
        } else if (wanted == PyArray.class || (target.untyped() != null && protocolOf(type) < FIRST_METHOD)) {
            return ArrayRules::view;
        } else if (!Conditions.wantsContent(target)) {
            return null;
        } else if (bufferItem != null) {
            return new ArrayToBuffer(bufferItem);
        } else if (Conditions.holdsItems(target)) {
            return (value, context) -> items(Described.of(value, context), target, context);
        }
        if (protocolOf(type) >= FIRST_METHOD && !mayBeOneItem(wanted)) {
            return (value, context) ->
                    context.read(value, NO_AXES).has(0) ? onlyItem(value, context) : context.decline();
        }
        return type.isA("builtins:bytes") || type.isA("builtins:bytearray") || type.isA("_ctypes:_SimpleCData")
                ? null
                : ArrayRules::onlyItem;
    }

    /** Whether a scalar is likely to convert to it. For any other target, an array is computed only if it says that it is one. */
    private static boolean mayBeOneItem(Class<?> type) {
        if (type.isRecord()) {
            return type.getRecordComponents().length == 1;
        }
        return !Map.class.isAssignableFrom(type)
                && !(type.isInterface()
                        && (!Property.isPlatformClass(type) || type.isAnnotationPresent(FunctionalInterface.class)));
    }

    private static Object view(Py value, PyContext context) {
        Described array = Described.of(value, context);
        DType dtype = array.dtype();
        if (dtype == null) {
            return notPlainMemory(array, context);
        }
        return MemoryView.array(context.keep(value), context.keep(array.keeper()), dtype, array.layout(dtype));
    }

    private static Object rawView(Py value, PyContext context) {
        PyParts parts = context.read(value, RAW);
        Layout layout = new Layout((byte[]) requireNonNull(parts.scalar(3)), (int) parts.getLong(2));
        return MemoryView.buffer(context.keep(value), context.keep(parts.get(0)), parts.getString(1), layout);
    }

    private static @Nullable Object items(Described array, PyTarget target, PyContext context) {
        if (!array.isArray()) {
            return array.declineItems(context);
        } else if (array.rank() == 0) {
            throw context.refusal("it has no dimensions", null);
        }
        Object copied = NumericArrayCopy.copy(array, target, true, context);
        return copied != null ? copied : context.convert(requireNonNull(array.items()), target);
    }

    private static @Nullable Object onlyItem(Py value, PyContext context) {
        Described array = Described.of(value, context);
        if (!array.isArray()) {
            return array.decline(context);
        } else if (array.rank() > 0) {
            return context.decline("it has " + array.rank() + (array.rank() == 1 ? " dimension" : " dimensions"));
        }
        Py item = array.items();
        return item != null ? Handover.of(item, context) : context.decline();
    }

    private static @Nullable Object plainCopy(Py value, PyContext context) {
        Described array = Described.of(value, context);
        if (!array.isArray() && value.type().isA("collections.abc:Collection")) {
            return array.declineItems(context);
        } else if (!array.isArray() || array.rank() == 0) {
            return onlyItem(value, context);
        }
        DType dtype = array.dtype();
        boolean bytes = dtype != null
                && dtype.text().equals("|u1")
                && (value.type().isA("builtins:memoryview") || value.type().isA("mmap:mmap"));
        Class<?> primitive = bytes ? byte.class : dtype != null ? dtype.primitive() : null;
        return items(
                array,
                context.target().of(primitive != null ? arrayType(primitive, array.rank()) : List.class),
                context);
    }
}
