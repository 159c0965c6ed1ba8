package io.github.pyconvert.generator;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Literal;
import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.generator.JavaMethod.Variable;
import io.github.pyconvert.generator.Library.Component;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.generator.SourceFile.Mark;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The records, enums and sealed types. */
record DataTypes(Catalog catalog, Summary summary) {

    private static final List<String> ORDINALS =
            List.of("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth");

    static String doc(PythonClass type) {
        return type.doc().isEmpty() ? "Python's " + type.name().replace(':', '.') + "." : type.doc();
    }

    List<Variable> components(PythonClass type) {
        JavaNames names = JavaNames.ofComponents();
        Map<Component, String> javaNames = new HashMap<>();
        Members.plainFirst(type.fields(), Component::name)
                .forEach(field -> javaNames.put(field, names.take(JavaNames.camel(field.name()))));
        return type.fields().stream()
                .map(field -> component(type, field, requireNonNull(javaNames.get(field))))
                .toList();
    }

    SourceFile ofRecord(PythonClass type, List<Variable> components) {
        String name = catalog.javaName(type);
        SourceFile file = new SourceFile().head(doc(type), named(type));
        String unions = catalog.unionsOf(type).stream().map(file::type).collect(Collectors.joining(", "));
        List<String> required = new ArrayList<>();
        List<String> values = new ArrayList<>();
        for (int i = 0; i < components.size(); i++) {
            Variable component = components.get(i);
            String value = defaultValue(type.fields().get(i), component.type(), file);
            values.add(value != null ? value : component.name());
            if (value == null) {
                required.add(file.type(component.type()) + " " + component.name());
            }
        }
        boolean shorter = required.size() < components.size();
        file.line(
                "",
                "public record " + name,
                components.stream().map(each -> each.text(file)).toList(),
                (unions.isEmpty() ? "" : " implements " + unions) + (shorter ? " {" : " {}"));
        if (shorter) {
            file.line("").javadoc("    ", "With Python's defaults for the other components.", "");
            file.line("    ", "public " + name, required, " {")
                    .line("        ", "this", values, ";")
                    .line("    }")
                    .line("}");
        }
        return file;
    }

    SourceFile ofEnum(PythonClass type) {
        return ofConstants(
                catalog.javaName(type), doc(type), named(type), constants(type.constants(), JavaNames::constant));
    }

    SourceFile ofLiteral(String name, List<String> values) {
        return ofConstants(name, "The texts that a Literal allows.", List.of(), constants(values, JavaNames::ofText));
    }

    SourceFile ofUnion(String name, Set<String> members) {
        List<String> permitted = members.stream()
                .map(member -> catalog.javaName(requireNonNull(catalog.type(member))))
                .toList();
        return new SourceFile()
                .head("One of several Python classes.", List.of())
                .line("public sealed interface " + name + " permits " + String.join(", ", permitted) + " {}");
    }

    SourceFile ofTuple(int size) {
        SourceFile file = new SourceFile().head("A tuple of " + size + " items.", List.of(Mark.of(PyTuple.class)));
        String bound = " extends " + file.type(TypeRef.OBJECT.orNull(true));
        return file.line(
                "",
                IntStream.rangeClosed(1, size)
                        .mapToObj(i -> "T" + i + bound)
                        .collect(Collectors.joining(", ", "public record Tuple" + size + "<", ">")),
                IntStream.range(0, size)
                        .mapToObj(i -> "T" + (i + 1) + " " + ORDINALS.get(i))
                        .toList(),
                " {}");
    }

    private Variable component(PythonClass type, Component field, String name) {
        Hint hint = catalog.hint(field.hint());
        String own = JavaNames.pascal(JavaNames.camel(field.name()));
        TypeMapper mapper = new TypeMapper(catalog, TypeMapper.Use.FIELD, type, own, catalog.javaName(type) + own);
        TypeRef mapped = mapper.of(hint).orNull(field.defaultKind().equals("none"));
        summary.note(mapper, type.name(), field.name());
        List<Mark> marks = new ArrayList<>();
        // A component looks for a key of its own spelling first.
        if (!Names.snakeCase(name).equals(field.name())
                || type.fields().stream()
                        .anyMatch(other -> !other.equals(field) && other.name().equals(name))) {
            marks.add(Mark.of(PyName.class, field.name()));
        }
        if (hint.values.size() == 1 && hint.values.get(0) instanceof String tag) {
            marks.add(Mark.of(Literal.class, tag));
        }
        return new Variable(marks, mapped, false, name);
    }

    /** {@code null} if the field has no default that a value of this type can spell. */
    private @Nullable String defaultValue(Component field, TypeRef type, SourceFile file) {
        String text = field.defaultText();
        TypeRef boxed = type.boxed();
        PythonClass named = catalog.type(catalog.hint(field.hint()).className);
        Map<String, String> constants = named != null && catalog.javaName(named).equals(type.name())
                ? constants(named.constants(), JavaNames::constant)
                : catalog.literals.entrySet().stream()
                        .filter(literal -> literal.getValue().equals(type.name()))
                        .map(literal -> constants(literal.getKey(), JavaNames::ofText))
                        .findFirst()
                        .orElse(Map.of());
        return switch (field.defaultKind()) {
            case "none" -> "null";
            case "bool" -> boxed.is(Boolean.class) ? text : null;
            case "int" -> boxed.is(Long.class) ? text + "L" : boxed.is(Double.class) ? text + ".0" : null;
            case "float" -> boxed.is(Double.class) ? text : null;
            case "str", "member" ->
                constants.containsKey(text)
                        ? type.name() + "." + constants.get(text)
                        : type.is(String.class) && field.defaultKind().equals("str") ? SourceFile.quoted(text) : null;
            case "empty" ->
                Stream.of(List.class, Set.class, Map.class)
                        .filter(type::is)
                        .map(kind -> file.type(TypeRef.of(kind)) + ".of()")
                        .findFirst()
                        .orElse(null);
            default -> null;
        };
    }

    /** Java's name for each of Python's. One that needs no change keeps its name whatever the others are. */
    private static Map<String, String> constants(List<String> python, UnaryOperator<String> spelling) {
        JavaNames names = JavaNames.ofVariables();
        Map<String, String> constants = new LinkedHashMap<>();
        python.forEach(each -> constants.put(each, ""));
        python.stream()
                .sorted(Comparator.comparing(each -> !spelling.apply(each).equals(each)))
                .forEach(each -> constants.put(each, names.take(spelling.apply(each))));
        return constants;
    }

    private static SourceFile ofConstants(String name, String doc, List<Mark> marks, Map<String, String> constants) {
        SourceFile file = new SourceFile().head(doc, marks).line("public enum " + name + " {");
        constants.forEach((python, java) -> file.line("    "
                + (python.equals(java) ? "" : file.annotation(Mark.of(PyName.class, python)) + " ") + java + ","));
        return file.line("}");
    }

    private static List<Mark> named(PythonClass type) {
        return type.importable() ? List.of(Mark.of(PyClass.class, type.name())) : List.of();
    }
}
