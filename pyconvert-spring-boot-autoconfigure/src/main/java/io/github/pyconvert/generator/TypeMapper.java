package io.github.pyconvert.generator;

import io.github.pyconvert.Py;
import io.github.pyconvert.generator.Library.Kind;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyTable;
import java.awt.image.BufferedImage;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the Java type for the hint of one result, parameter or field. It takes every value that the hint allows. */
final class TypeMapper {

    private static final Map<String, Class<?>> VALUES = Map.ofEntries(
            Map.entry("builtins:bool", boolean.class),
            Map.entry("builtins:int", long.class),
            Map.entry("builtins:float", double.class),
            Map.entry("builtins:str", String.class),
            Map.entry("builtins:bytes", byte[].class),
            Map.entry("builtins:bytearray", byte[].class),
            Map.entry("decimal:Decimal", BigDecimal.class),
            Map.entry("uuid:UUID", UUID.class),
            Map.entry("datetime:date", LocalDate.class),
            Map.entry("datetime:time", LocalTime.class),
            Map.entry("datetime:timedelta", Duration.class),
            // Its hint does not say whether it has a zone.
            Map.entry("datetime:datetime", Temporal.class),
            Map.entry("pydantic.types:NaiveDatetime", LocalDateTime.class),
            Map.entry("pydantic.types:AwareDatetime", OffsetDateTime.class),
            Map.entry("pydantic.networks:EmailStr", String.class),
            Map.entry("os:PathLike", Path.class));

    private static final List<Class<?>> NUMBERS = List.of(long.class, double.class, Long.class, Double.class);

    private final Catalog catalog;
    private final Use use;
    private final @Nullable PythonClass self;
    private final String[] enumNames;
    private final Set<Hint> above = new HashSet<>();
    private boolean incomplete;

    /**
     * @param self the class whose member has the hint
     * @param enumNames what to call the enum for a {@code Literal}, best first
     */
    TypeMapper(Catalog catalog, Use use, @Nullable PythonClass self, String... enumNames) {
        this.catalog = catalog;
        this.use = use;
        this.self = self;
        this.enumNames = enumNames;
    }

    /** Whether any part has had to be {@code Py}, or {@code Object} in its place. */
    boolean isIncomplete() {
        return incomplete;
    }

    TypeRef of(Hint hint) {
        return single(options(hint));
    }

    /** Several types if the hint allows values of several kinds. A parameter can have an overload for each. */
    List<TypeRef> options(Hint hint) {
        if (!above.add(hint)) {
            return List.of(unusable());
        }
        try {
            List<TypeRef> options = hint.form == Hint.Form.UNION ? ofUnion(hint) : ofOther(hint);
            boolean nullable = hint.nullable || options.stream().anyMatch(TypeRef::nullable);
            return options.stream().map(option -> option.orNull(nullable)).toList();
        } finally {
            above.remove(hint);
        }
    }

    TypeRef single(List<TypeRef> options) {
        if (options.size() == 1) {
            return options.get(0);
        }
        return options.stream().allMatch(option -> NUMBERS.stream().anyMatch(option::is))
                ? TypeRef.of(Number.class).orNull(options.get(0).nullable())
                : unusable();
    }

    /** What an iterable gives, or an awaitable, as a type argument. */
    TypeRef part(Hint hint, int index) {
        if (index >= hint.parts().size()) {
            return unusable();
        }
        TypeRef part = hint.part(index).form == Hint.Form.ANY && use != Use.PARAMETER
                ? TypeRef.OBJECT.orNull(true)
                : of(hint.part(index));
        return part.boxed();
    }

    TypeRef unusable() {
        incomplete = true;
        return (use == Use.PARAMETER ? TypeRef.OBJECT : TypeRef.PY).orNull(true);
    }

    private List<TypeRef> ofUnion(Hint union) {
        List<Hint> options = new ArrayList<>();
        flatten(union, options, new HashSet<>());
        boolean nullable = options.removeIf(option -> option.form == Hint.Form.NONE)
                || options.stream().anyMatch(option -> option.nullable);
        options.removeIf(option -> option.form == Hint.Form.UNION);
        List<PythonClass> classes = options.stream()
                .map(this::declared)
                .filter(type -> type != null && (type.kind() == Kind.RECORD || type.kind() == Kind.OBJECT))
                .map(Objects::requireNonNull)
                .toList();
        List<TypeRef> types = new ArrayList<>();
        if (!options.isEmpty() && classes.size() == options.size()) {
            types.add(ofClasses(classes));
        } else {
            List<?> values = options.stream()
                    .flatMap(option -> option.values.stream())
                    .distinct()
                    .toList();
            boolean anyText = options.stream().anyMatch(option -> option.className.equals("builtins:str"));
            options.stream()
                    .filter(option -> option.form != Hint.Form.LITERAL)
                    .forEach(option -> types.addAll(options(option)));
            types.addAll(ofLiteral(values, anyText));
            // A function that takes several kinds of value tends to tell them apart, and Python's float allows an int.
            if (use == Use.PARAMETER
                    && above.size() == 1
                    && types.size() > 1
                    && types.stream().anyMatch(type -> type.is(double.class))) {
                types.add(TypeRef.of(long.class));
            }
        }
        if (types.isEmpty() || types.stream().anyMatch(type -> type.is(Object.class) || type.is(Py.class))) {
            return List.of(unusable());
        }
        Map<String, TypeRef> byErasure = new LinkedHashMap<>();
        types.forEach(type -> byErasure.merge(type.boxed().name(), type, this::common));
        return byErasure.values().stream().map(type -> type.orNull(nullable)).toList();
    }

    /** An alias may make one union an option of another, or of itself. */
    private static void flatten(Hint hint, List<Hint> options, Set<Hint> seen) {
        if (seen.add(hint)) {
            options.add(hint);
            if (hint.form == Hint.Form.UNION) {
                hint.parts().forEach(option -> flatten(option, options, seen));
            }
        }
    }

    /** For two options of one class, such as two kinds of list. */
    private TypeRef common(TypeRef one, TypeRef other) {
        List<TypeRef> arguments = IntStream.range(0, one.arguments().size())
                .mapToObj(i -> one.arguments().get(i).equals(other.arguments().get(i))
                        ? one.arguments().get(i)
                        : asArgument(unusable()))
                .toList();
        return one.equals(other)
                ? one
                : new TypeRef(one.boxed().name(), arguments, one.nullable() || other.nullable(), false);
    }

    private List<TypeRef> ofOther(Hint hint) {
        PythonClass type = declared(hint);
        if (type != null) {
            return List.of(ofDeclared(type));
        } else if (hint.form == Hint.Form.LITERAL) {
            return hint.values.isEmpty() ? List.of(unusable()) : ofLiteral(hint.values, false);
        } else if (VALUES.containsKey(hint.className) || hint.className.matches("pathlib.*:\\w*Path")) {
            return List.of(TypeRef.of(VALUES.getOrDefault(hint.className, Path.class)));
        } else if (use == Use.PARAMETER && hint.className.matches("typing:(Binary|Text)?IO|_?io:(Bytes|String)IO")) {
            return ofFile(hint);
        }
        return switch (hint.form) {
            case VARIABLE -> hint.parts().isEmpty() ? List.of(unusable()) : options(hint.part(0));
            case NONE -> List.of(TypeRef.VOID.boxed());
            case ANY -> List.of(use == Use.FIELD ? TypeRef.OBJECT.orNull(true) : unusable());
            default -> List.of(ofLibrary(hint));
        };
    }

    /** A generic container of the library's own says more as the list that it is. */
    private @Nullable PythonClass declared(Hint hint) {
        PythonClass type = hint.form == Hint.Form.SELF ? self : catalog.type(hint.className);
        return type != null && isList(hint) ? null : type;
    }

    private boolean isList(Hint hint) {
        PythonClass type = catalog.type(hint.className);
        return type != null
                && hint.parts().size() == 1
                && (type.ancestors().contains("builtins:list")
                        || type.ancestors().contains("collections.abc:Sequence"));
    }

    private TypeRef ofDeclared(PythonClass type) {
        TypeRef own = TypeRef.generated(catalog.javaName(type));
        return switch (type.kind()) {
            // A result may combine several flags, and a set of them is no flag to Python.
            case FLAG -> use == Use.RESULT ? TypeRef.of(Set.class, own) : use == Use.PARAMETER ? own : unusable();
            // Anything with the right methods will do, even an object of Java's.
            case PROTOCOL -> use == Use.PARAMETER ? unusable() : own;
            default -> ofClasses(List.of(type));
        };
    }

    private TypeRef ofClasses(List<PythonClass> written) {
        List<PythonClass> members = written.stream()
                .filter(type -> written.stream()
                        .noneMatch(other -> type.isInterface()
                                && other.isInterface()
                                && type.ancestors().contains(other.name())))
                .flatMap(type -> catalog.family(type).stream())
                .distinct()
                .toList();
        return members.size() == 1
                ? TypeRef.generated(catalog.javaName(members.get(0)))
                : catalog.union(written, members);
    }

    private List<TypeRef> ofLiteral(List<?> values, boolean anyText) {
        List<String> texts = values.stream()
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .toList();
        return values.stream()
                .map(value -> value instanceof String
                        ? anyText || (use == Use.FIELD && texts.size() == 1)
                                ? TypeRef.of(String.class)
                                : catalog.literal(texts, enumNames)
                        : value instanceof Long || value instanceof Boolean
                                ? TypeRef.of(value instanceof Long ? long.class : boolean.class)
                                : unusable())
                .distinct()
                .toList();
    }

    private static List<TypeRef> ofFile(Hint hint) {
        String name = hint.className + hint.part(0).className;
        Stream<Class<?>> bytes =
                name.matches(".*(Text|String|:str).*") ? Stream.of() : Stream.of(InputStream.class, OutputStream.class);
        Stream<Class<?>> text =
                name.matches(".*(Binary|Bytes|:bytes).*") ? Stream.of() : Stream.of(Reader.class, Writer.class);
        return Stream.concat(bytes, text).map(TypeRef::of).toList();
    }

    private TypeRef ofLibrary(Hint hint) {
        boolean given = use == Use.PARAMETER;
        return switch (hint.form) {
            case ITEMS -> ofItems(hint);
            case LONG_TUPLE -> TypeRef.of(List.class, argument(hint, 0));
            case TUPLE ->
                hint.parts().size() < 2 || hint.parts().size() > Catalog.LONGEST_TUPLE
                        ? TypeRef.of(List.class, hint.parts().size() == 1 ? argument(hint, 0) : asArgument(unusable()))
                        : catalog.tuple(IntStream.range(0, hint.parts().size())
                                .mapToObj(i -> argument(hint, i))
                                .toList());
            case MAP ->
                !hint.isStandard()
                        ? unusable()
                        : hint.simpleName().equals("Counter")
                                ? TypeRef.of(Map.class, argument(hint, 0), TypeRef.of(long.class))
                                : TypeRef.of(Map.class, argument(hint, 0), argument(hint, 1));
            // No hint tells an array's rank, or a frame's columns.
            case ARRAY ->
                given || !hint.maker.startsWith("numpy:")
                        ? unusable()
                        : use == Use.FIELD ? TypeRef.OBJECT : TypeRef.of(PyArray.class);
            case FRAME ->
                use == Use.RESULT && hint.maker.equals("pandas:DataFrame") ? TypeRef.of(PyTable.class) : unusable();
            case IMAGE -> TypeRef.of(BufferedImage.class);
            case CALLABLE -> ofCallable(hint);
            default ->
                given && hint.className.equals("builtins:type") && namesInterface(hint.part(0))
                        ? TypeRef.of(Class.class, TypeRef.OBJECT.orSubtype())
                        : unusable();
        };
    }

    private boolean namesInterface(Hint hint) {
        return declared(hint.form == Hint.Form.VARIABLE ? hint.part(0) : hint) != null;
    }

    private TypeRef ofItems(Hint hint) {
        Class<?> container = isList(hint)
                ? List.class
                : !hint.isStandard()
                        ? null
                        : switch (hint.simpleName()) {
                            case "list", "deque", "Sequence", "MutableSequence", "Reversible" -> List.class;
                            case "set", "frozenset", "Set", "MutableSet", "KeysView" -> Set.class;
                            case "Collection", "ValuesView" -> Collection.class;
                            case "Iterable" -> use == Use.RESULT ? Stream.class : Collection.class;
                            case "Iterator", "Generator" -> use == Use.RESULT ? Stream.class : Iterator.class;
                            default -> null;
                        };
        return container != null ? TypeRef.of(container, argument(hint, 0)) : unusable();
    }

    /** What the function is given comes from the other side than the function does. */
    private TypeRef ofCallable(Hint hint) {
        int count = hint.parts().size() - 1;
        if (count < 0 || count > 2 || use == Use.FIELD) {
            return unusable();
        }
        TypeMapper opposite =
                new TypeMapper(catalog, use == Use.PARAMETER ? Use.RESULT : Use.PARAMETER, self, enumNames);
        opposite.above.addAll(above);
        boolean gives = hint.part(count).form != Hint.Form.NONE;
        TypeRef[] arguments = Stream.concat(
                        hint.parts().stream().limit(count).map(opposite::of),
                        gives ? Stream.of(argument(hint, count)) : Stream.of())
                .toArray(TypeRef[]::new);
        incomplete |= opposite.incomplete;
        List<Class<?>> kinds = gives
                ? List.of(Supplier.class, Function.class, BiFunction.class)
                : List.of(Runnable.class, Consumer.class, BiConsumer.class);
        return TypeRef.of(kinds.get(count), arguments);
    }

    private TypeRef argument(Hint hint, int index) {
        return asArgument(part(hint, index));
    }

    /** A caller's list of a subtype should do too. */
    private TypeRef asArgument(TypeRef type) {
        boolean open = type.is(Object.class)
                || type.is(Number.class)
                || type.is(Temporal.class)
                || catalog.isInterface(type.name())
                || type.is(Collection.class)
                || type.arguments().stream().anyMatch(TypeRef::wildcard);
        return use == Use.PARAMETER && open ? type.orSubtype() : type;
    }

    enum Use {
        RESULT,
        PARAMETER,
        /** It goes both ways. */
        FIELD
    }
}
