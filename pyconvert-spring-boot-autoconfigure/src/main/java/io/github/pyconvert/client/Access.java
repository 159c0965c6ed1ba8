package io.github.pyconvert.client;

import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyOperator;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.model.Names;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * How a method uses its module or object, as {@code members.Wanted} has it.
 *
 * @param kind {@code call}, {@code read}, {@code write}, {@code create} or an operator, which is {@code void +=} if its result is dropped
 * @param spellings the names that its member may have, best first. None stands for the owner itself
 */
record Access(String kind, List<String> spellings) {

    private static final String CALL = "call";

    /** Calls the object. */
    static final Access CALL_OWNER = new Access(CALL, List.of());

    /** An {@link IllegalArgumentException} says why the annotations do not suit the method. */
    static Access of(Signature signature) {
        Method method = signature.method();
        PyName renamed = method.getAnnotation(PyName.class);
        PyOperator operator = method.getAnnotation(PyOperator.class);
        boolean attribute = method.isAnnotationPresent(PyAttribute.class);
        List<String> exact = renamed != null ? List.of(renamed.value()) : List.of();
        Assert.isTrue(operator == null || !attribute, "@PyOperator and @PyAttribute cannot be on one method");
        if (signature.block() != null && method.getAnnotation(PyWith.class).self()) {
            Assert.isTrue(
                    signature.parameters().isEmpty() && renamed == null && operator == null && !attribute,
                    "@PyWith(self = true) calls nothing, so its method takes only the block, and names nothing");
            return new Access("with", List.of());
        } else if (operator != null) {
            Assert.isTrue(
                    !List.of(CALL, "read", "write", "create", "with").contains(operator.value()),
                    () -> "there is no operator '" + operator.value() + "'");
            Assert.isTrue(
                    renamed == null || !isInPlace(operator.value()),
                    "an operator such as += may have to set the attribute, so it cannot have @PyName");
            boolean dropped = isInPlace(operator.value()) && method.getReturnType() == void.class;
            return new Access(
                    operator.value().equals("()") ? CALL : (dropped ? "void " : "") + operator.value(), exact);
        } else if (!attribute) {
            return new Access(CALL, renamed != null ? exact : ofFunction(method.getName()));
        } else if (signature.parameters().isEmpty()) {
            return new Access("read", renamed != null ? exact : ofAttribute(method.getName(), "get|is"));
        }
        Assert.isTrue(
                signature.parameters().size() == 1
                        && method.getReturnType() == void.class
                        && !signature.spread()
                        && Binding.isPositional(signature.parameters().get(0)),
                "A method with @PyAttribute takes no parameters, or is void and takes the value to set");
        return renamed != null
                ? new Access("create", exact)
                : new Access("write", ofAttribute(method.getName(), "set"));
    }

    /** What a method of {@code Iterable} or {@code Comparable} does, if the object has no method of its name. */
    static @Nullable Access standard(Class<?> type, Method method) {
        if (Stream.of(PyName.class, PyOperator.class, PyAttribute.class).anyMatch(method::isAnnotationPresent)) {
            return null;
        } else if (Iterable.class.isAssignableFrom(type) && is(method, "iterator", 0)) {
            return new Access("iter", List.of());
        }
        return Comparable.class.isAssignableFrom(type) && is(method, "compareTo", 1)
                ? new Access("compareTo", List.of())
                : null;
    }

    boolean isCall() {
        return kind.equals(CALL);
    }

    /** Whether it calls a method or a function that it names. */
    boolean isNamedCall() {
        return isCall() && !spellings.isEmpty();
    }

    /** Whether it is sure to change its owner. */
    boolean isChange() {
        return List.of("write", "create", "[]=", "del []").contains(kind) || isInPlace(kind);
    }

    /** The name that messages use. */
    String name() {
        return spellings.isEmpty() ? "" : spellings.get(0);
    }

    static List<String> spellings(String javaName) {
        return Stream.concat(Stream.of(Names.snakeCase(javaName)), Names.spellings(javaName).stream())
                .distinct()
                .toList();
    }

    /** {@code workbook} and {@code newWorkbook} also find the class {@code Workbook}. */
    private static List<String> ofFunction(String javaName) {
        String type = javaName.matches("new\\p{Lu}.*") ? javaName.substring(3) : StringUtils.capitalize(javaName);
        return Stream.concat(spellings(javaName).stream(), Stream.of(type))
                .distinct()
                .toList();
    }

    private static List<String> ofAttribute(String javaName, String prefix) {
        List<String> names = new ArrayList<>(spellings(javaName));
        if (javaName.matches("(" + prefix + ")\\p{Lu}.*")) {
            if (prefix.equals("set")) {
                // A method of that name must not be replaced.
                names.clear();
            }
            names.addAll(spellings(StringUtils.uncapitalizeAsProperty(javaName.replaceFirst(prefix, ""))));
        }
        return names;
    }

    private static boolean isInPlace(String operator) {
        return operator.matches("(void )?([-+*/%@&|^]+|<<|>>)=");
    }

    private static boolean is(Method method, String name, int parameters) {
        return method.getName().equals(name) && method.getParameterCount() == parameters;
    }
}
