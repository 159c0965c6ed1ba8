package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.rules.outbound.DataRules;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.value.NamedTuple;
import io.github.pyconvert.value.Tuple;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What any wrapper can ask. A member's name comes after {@code .} to call it, {@code ?} for its parameters, {@code <} to
 * read it and {@code >} to write it.
 */
final class ObjectOperations {

    private ObjectOperations() {}

    static @Nullable Object perform(Object self, Callback call) throws Throwable {
        Members members = Members.of(self.getClass());
        return switch (call.operation()) {
            case "call" -> Functions.call(self, requireNonNull(members.function()), call);
            case "functionName" ->
                new SendAs.Plain(
                        Names.snakeCase(requireNonNull(members.function()).getName()));
            case "iterator" -> ((Iterable<?>) self).iterator();
            case "plain" -> new SendAs.InMode(PyOptions.Arguments.DATA, self);
            case "kind" -> new SendAs.Plain(DataRules.kind(self, call.selfType().options()));
            case "describesItself" ->
                new SendAs.Plain(self.getClass().getMethod("toString").getDeclaringClass() != Object.class);
            case "close" -> {
                ((AutoCloseable) self).close();
                yield null;
            }
            default -> member(self, members, call.selfType(), call);
        };
    }

    static @Nullable Object member(Object self, Members members, PyTarget owner, Callback call) throws Throwable {
        String operation = call.operation();
        String name = operation.substring(1);
        if (operation.startsWith(".")) {
            return Overloads.call(members.methods(name), self, owner, call);
        } else if (operation.startsWith("?")) {
            List<Method> overloads =
                    name.isEmpty() ? List.of(requireNonNull(members.function())) : members.methods(name);
            return new SendAs.Plain(overloads.size() == 1 ? parameterNames(overloads.get(0)) : null);
        } else if (operation.startsWith("<")) {
            Field field = members.field(name);
            return typed(field.get(self), target(field, owner));
        } else if (operation.startsWith(">")) {
            Field field = members.field(name);
            if (!Modifier.isFinal(field.getModifiers())) {
                field.set(self, call.argument(0, target(field, owner)));
            }
            return new SendAs.Plain(!Modifier.isFinal(field.getModifiers()));
        }
        return new SendAs.Plain(
                switch (operation) {
                    case "members" -> members.kinds();
                    case "equals" -> self.equals(Arguments.natural(call, 0));
                    case "hashCode" -> self.hashCode();
                    case "toString" -> self.toString();
                    default -> throw new UnsupportedOperationException("A " + members.name + " does not support this");
                });
    }

    /** In snake_case, with a star before a varargs. Where Java's will not do for Python, they are numbered. */
    private static List<String> parameterNames(Method method) {
        List<String> names = Stream.of(method.getParameters())
                .map(parameter -> Names.snakeCase(parameter.getName()))
                .toList();
        boolean usable = Set.copyOf(names).size() == names.size()
                && names.stream().allMatch(name -> name.matches("[\\p{L}_][\\p{L}\\d_]*"));
        return IntStream.range(0, names.size())
                .mapToObj(i ->
                        (method.isVarArgs() && i == names.size() - 1 ? "*" : "") + (usable ? names.get(i) : "arg" + i))
                .toList();
    }

    /** A result with its declared type, so that a wrapper of it knows its type arguments. */
    static @Nullable Object typed(@Nullable Object value, PyTarget type) {
        return value == null || type.type().getTypeParameters().length == 0 ? value : new SendAs.Typed(value, type);
    }

    /** An element of a collection. A read-only buffer on the heap is how Java holds {@code bytes}. */
    static @Nullable Object element(@Nullable Object value, PyTarget type) {
        if (value instanceof ByteBuffer bytes && bytes.isReadOnly() && !bytes.isDirect()) {
            return ToPython.bytes(bytes);
        } else if (value instanceof Tuple tuple && !(value instanceof NamedTuple)) {
            return ToPython.tuple(tuple.stream()
                    .map(item ->
                            item instanceof byte[] bytes ? ToPython.bytes(bytes) : element(item, type.of(Object.class)))
                    .toList());
        }
        return typed(value, type);
    }

    private static PyTarget target(Field field, PyTarget owner) {
        return owner.resolve(field.getAnnotatedType(), field.getDeclaringClass(), List.of(field.getAnnotations()));
    }
}
