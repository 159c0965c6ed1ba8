package io.github.pyconvert.generator;

import io.github.pyconvert.Py;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Java type, as a source file writes it.
 *
 * @param name with its package, unless it is a primitive or is generated
 * @param wildcard whether it stands as {@code ? extends} this
 */
record TypeRef(String name, List<TypeRef> arguments, boolean nullable, boolean wildcard) {

    static final TypeRef OBJECT = of(Object.class);
    static final TypeRef PY = of(Py.class);
    static final TypeRef VOID = of(void.class);

    /** What a block returns. */
    static final TypeRef VARIABLE = generated("R");

    static TypeRef of(Class<?> type, TypeRef... arguments) {
        return new TypeRef(
                type.getCanonicalName(),
                Stream.of(arguments).map(TypeRef::boxed).toList(),
                false,
                false);
    }

    static TypeRef generated(String name, TypeRef... arguments) {
        return new TypeRef(name, Stream.of(arguments).map(TypeRef::boxed).toList(), false, false);
    }

    boolean is(Class<?> type) {
        return name.equals(type.getCanonicalName());
    }

    boolean isPrimitive() {
        return is(long.class) || is(double.class) || is(boolean.class) || is(void.class);
    }

    TypeRef boxed() {
        return !isPrimitive()
                ? this
                : is(void.class)
                        ? of(Void.class).orNull(true)
                        : of(is(long.class) ? Long.class : is(double.class) ? Double.class : Boolean.class);
    }

    TypeRef orNull(boolean allowed) {
        return allowed && !is(void.class) ? new TypeRef(boxed().name, arguments, true, wildcard) : this;
    }

    TypeRef nonNull() {
        return new TypeRef(name, arguments, false, wildcard);
    }

    TypeRef orSubtype() {
        return new TypeRef(name, arguments, nullable, true);
    }

    /** Whether a varargs can be of it without a warning. */
    boolean isReifiable() {
        return arguments.stream().allMatch(each -> each.wildcard && each.is(Object.class));
    }

    /** @param imports takes the full name of each class that the text uses */
    String text(Set<String> imports) {
        if (wildcard && is(Object.class)) {
            return "?";
        }
        imports.add(name);
        String mark = nullable ? "@" + of(Nullable.class).text(imports) + " " : "";
        if (name.endsWith("[]")) {
            return (wildcard ? "? extends " : "") + (nullable ? name.replace("[]", " " + mark + "[]") : name);
        }
        String inside = arguments.isEmpty()
                ? ""
                : arguments.stream().map(each -> each.text(imports)).collect(Collectors.joining(", ", "<", ">"));
        return (wildcard ? "? extends " : "") + mark + name.substring(name.lastIndexOf('.') + 1) + inside;
    }
}
