package io.github.pyconvert.generator;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyOperator;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.generator.Library.Attribute;
import io.github.pyconvert.generator.Library.Input;
import io.github.pyconvert.generator.Library.Kind;
import io.github.pyconvert.generator.Library.Overload;
import io.github.pyconvert.generator.Library.Passing;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.generator.Library.Routine;
import io.github.pyconvert.generator.Members.Member;
import io.github.pyconvert.generator.SourceFile.Mark;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The interfaces of classes. One extends those of its bases where Java allows it, and otherwise repeats their members. */
final class ClassInterfaces {

    /** Each special method's operator, its name in Java, and how many arguments it takes. */
    private static final Map<String, Operator> OPERATORS = Map.ofEntries(
            operator("getitem", "[]", "get", 1),
            operator("setitem", "[]=", "set", 2),
            operator("delitem", "del []", "delete", 1),
            operator("contains", "in", "contains", 1),
            operator("len", "len", "size", 0),
            operator("add", "+", "plus", 1),
            operator("sub", "-", "minus", 1),
            operator("mul", "*", "times", 1),
            operator("truediv", "/", "dividedBy", 1),
            operator("floordiv", "//", "floorDiv", 1),
            operator("mod", "%", "mod", 1),
            operator("pow", "**", "pow", 1),
            operator("matmul", "@", "matMul", 1),
            operator("and", "&", "and", 1),
            operator("or", "|", "or", 1),
            operator("xor", "^", "xor", 1),
            operator("lshift", "<<", "shiftLeft", 1),
            operator("rshift", ">>", "shiftRight", 1),
            operator("neg", "-", "negate", 0),
            operator("invert", "~", "invert", 0));

    private final Catalog catalog;
    private final Summary summary;
    private final Map<String, JavaInterface> built = new HashMap<>();

    ClassInterfaces(Catalog catalog, Summary summary) {
        this.catalog = catalog;
        this.summary = summary;
    }

    JavaInterface of(PythonClass type) {
        JavaInterface known = built.get(type.name());
        if (known == null) {
            known = build(type);
            built.put(type.name(), known);
        }
        return known;
    }

    /** Comes after every hint has been mapped, since any may make the class a member of a union. */
    SourceFile write(PythonClass type) {
        // Any object may follow a protocol.
        Mark mark = Mark.of(PyClass.class, type.kind() == Kind.PROTOCOL ? "builtins:object" : type.name());
        return of(type).write(DataTypes.doc(type), mark, catalog.unionsOf(type));
    }

    private JavaInterface build(PythonClass type) {
        JavaInterface target = new JavaInterface(catalog.javaName(type));
        List<PythonClass> lineage = Stream.concat(
                        Stream.of(type), type.ancestors().stream().map(catalog::base))
                .filter(Objects::nonNull)
                .map(Objects::requireNonNull)
                .toList();
        lineage.stream().skip(1).filter(base -> base.kind() == Kind.OBJECT).forEach(base -> target.extend(of(base)));
        target.extend(TypeRef.of(PyWrapper.class));
        // In the order in which they pick their names.
        List<Map<String, Member>> stages = Stream.<Map<String, Member>>generate(LinkedHashMap::new)
                .limit(3)
                .toList();
        Set<String> seen = new HashSet<>();
        for (PythonClass source : lineage) {
            boolean inherited = !target.covered.add(source.name());
            Members members = new Members(catalog, summary, source.name(), type);
            for (Routine function : Members.plainFirst(source.functions(), Routine::name)) {
                String name = function.name();
                if (!seen.add(name) || inherited || function.ofClass()) {
                    continue;
                }
                if (name.startsWith("__") || isClose(function)) {
                    stages.get(1).put(name, same -> special(function, members.calls(function), same));
                } else {
                    stages.get(0).put(name, members.function(function, name, JavaNames.camel(name)));
                    stages.get(2).put(name, members.functionByName(function, name, JavaNames.camel(name)));
                }
            }
            for (Attribute attribute : Members.plainFirst(source.attributes(), Attribute::name)) {
                String name = attribute.name();
                if (seen.add(name) && !inherited && !attribute.ofClass()) {
                    stages.get(0).put(name, members.getter(attribute, name, JavaNames.camel(name)));
                    if (attribute.settable()) {
                        stages.get(2).put(name, members.setter(attribute));
                    }
                }
            }
        }
        stages.forEach(stage -> stage.forEach((name, member) -> {
            if (!target.add(member.in(target))) {
                summary.leaveOut(
                        type.name() + "." + name + ", in whole or in part, since a proxy has no room for more methods");
            }
        }));
        return target;
    }

    private static boolean isClose(Routine function) {
        return function.name().equals("close") && function.signatures().stream().anyMatch(each -> takes(each, 0));
    }

    private static boolean takes(Overload overload, int count) {
        return overload.parameters().stream()
                        .filter(ClassInterfaces::isRequired)
                        .count()
                <= count;
    }

    private static boolean isRequired(Input input) {
        return !input.optional() && (input.kind() == Passing.POSITIONAL || input.kind() == Passing.KEYWORD);
    }

    private static List<JavaMethod> special(Routine function, Calls calls, JavaInterface target) {
        switch (function.name()) {
            case "close" -> {
                return target.extend(TypeRef.of(AutoCloseable.class))
                        ? List.of(new JavaMethod(
                                "close",
                                List.of(Mark.of(Override.class)),
                                TypeRef.VOID,
                                List.of(),
                                function.doc(),
                                "close()"))
                        : List.of();
            }
            case "__iter__" -> {
                TypeRef items = calls.result();
                boolean known = items.is(Stream.class);
                TypeRef item = known ? items.arguments().get(0) : TypeRef.PY.orNull(true);
                // Without the annotation, it would call a method of Python's that happens to be named iterator.
                return target.extend(TypeRef.of(Iterable.class, item))
                        ? List.of(new JavaMethod(
                                "iterator",
                                List.of(Mark.of(Override.class), Mark.of(PyOperator.class, "iter")),
                                TypeRef.of(Iterator.class, item),
                                List.of(),
                                "",
                                "iter(self)"))
                        : List.of();
            }
            case "__lt__" -> {
                target.extend(TypeRef.of(Comparable.class, TypeRef.generated(target.name)));
                return List.of();
            }
            case "__enter__", "__aenter__" -> {
                TypeRef result = calls.result();
                TypeRef entered =
                        result.is(CompletableFuture.class) ? result.arguments().get(0) : result;
                return List.of(new JavaMethod(
                        target.nameFor("with", "with"),
                        List.of(new Mark(PyWith.class, "self = true")),
                        TypeRef.VARIABLE,
                        List.of(Calls.block(entered, "block")),
                        "",
                        "with self as value: return block(value)"));
            }
            case "__call__" -> {
                Calls.Naming naming = new Calls.Naming(
                        suffix -> target.nameFor("() " + suffix, "call" + suffix),
                        name -> List.of(Mark.of(PyOperator.class, "()")));
                return Stream.concat(calls.inOrder(naming).stream(), calls.byName(naming).stream())
                        .toList();
            }
            default -> {
                return operator(requireNonNull(OPERATORS.get(function.name())), calls, target);
            }
        }
    }

    private static List<JavaMethod> operator(Operator operator, Calls calls, JavaInterface target) {
        // Python itself settles what these give, with or without a hint.
        TypeRef result =
                switch (operator.symbol) {
                    case "len" -> TypeRef.of(long.class);
                    case "in" -> TypeRef.of(boolean.class);
                    case "[]=", "del []" -> TypeRef.VOID;
                    default -> null;
                };
        return calls.asOperator(
                target.nameFor(
                        operator.symbol + operator.arguments,
                        operator.javaName,
                        operator.symbol.equals("len")
                                ? "len"
                                : operator.javaName + (operator.symbol.contains("[]") ? "Item" : "")),
                operator.symbol,
                operator.arguments,
                result);
    }

    private static Map.Entry<String, Operator> operator(String method, String symbol, String javaName, int arguments) {
        return Map.entry("__" + method + "__", new Operator(symbol, javaName, arguments));
    }

    private record Operator(String symbol, String javaName, int arguments) {}
}
