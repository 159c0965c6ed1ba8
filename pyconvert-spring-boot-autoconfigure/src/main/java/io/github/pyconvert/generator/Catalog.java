package io.github.pyconvert.generator;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.generator.Library.Kind;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.model.Hint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Java types that are to be written, and their names. Those for literals, unions and tuples are made on first use. */
final class Catalog {

    static final int LONGEST_TUPLE = 8;

    final Library library;
    final Map<List<String>, String> literals = new LinkedHashMap<>();

    /** By the Python names of their members. */
    final Map<Set<String>, String> unions = new LinkedHashMap<>();

    final Set<Integer> tuples = new TreeSet<>();

    private final List<Hint> hints;
    private final JavaNames names = JavaNames.ofTypes();
    private final Map<String, PythonClass> classes = new HashMap<>();
    private final Map<String, String> javaNames = new HashMap<>();
    private final Map<String, List<PythonClass>> records = new HashMap<>();
    private final Set<String> interfaces = new HashSet<>();
    private final Map<Set<?>, String> aliases = new HashMap<>();

    Catalog(Library.Hinted read) {
        this.library = read.library();
        this.hints = read.hints();
        library.classes().forEach(type -> classes.put(type.name(), type));
        // Those that the modules export have the first pick of the names.
        Stream.concat(
                        library.modules().stream()
                                .flatMap(module -> module.classes().stream())
                                .map(export -> hint(export.hint()).className),
                        classes.keySet().stream().sorted())
                .map(classes::get)
                .filter(type -> type != null && type.kind() != Kind.BASE)
                .forEach(type -> javaNames.computeIfAbsent(type.name(), this::nameOfClass));
        for (PythonClass type : types()) {
            if (type.isInterface()) {
                interfaces.add(javaName(type));
            } else if (type.kind() == Kind.RECORD) {
                Stream.concat(Stream.of(type.name()), type.ancestors().stream())
                        .forEach(name -> records.computeIfAbsent(name, key -> new ArrayList<>())
                                .add(type));
            }
        }
        for (Library.Named alias : library.aliases()) {
            Hint hint = hint(alias.hint());
            aliases.putIfAbsent(
                    hint.form == Hint.Form.LITERAL
                            ? new HashSet<>(hint.values)
                            : hint.parts().stream()
                                    .map(option -> option.className)
                                    .collect(Collectors.toSet()),
                    JavaNames.pascal(alias.name()));
        }
    }

    Hint hint(int position) {
        return hints.get(position);
    }

    /** The classes that get a Java type, in the order of their names. */
    List<PythonClass> types() {
        return javaNames.keySet().stream().sorted().map(this::any).toList();
    }

    /** {@code null} if the class gets no Java type. */
    @Nullable
    PythonClass type(String pythonName) {
        return javaNames.containsKey(pythonName) ? any(pythonName) : null;
    }

    /** One that may only lend its members. */
    @Nullable
    PythonClass base(String pythonName) {
        return classes.get(pythonName);
    }

    String javaName(PythonClass type) {
        return requireNonNull(javaNames.get(type.name()));
    }

    /** Whether a generated type of this name can have subtypes. */
    boolean isInterface(String javaName) {
        return interfaces.contains(javaName) || unions.containsValue(javaName);
    }

    /** The classes that a value with this one's hint may have, as far as Java has to tell them apart. */
    List<PythonClass> family(PythonClass type) {
        return type.kind() == Kind.RECORD ? requireNonNull(records.get(type.name())) : List.of(type);
    }

    String nameOfModule(String module) {
        String last = JavaNames.pascal(module.substring(module.lastIndexOf('.') + 1));
        return names.take(last, last + "Module", JavaNames.pascal(module) + "Module");
    }

    /** For a further part of a type that is too large. */
    String nameAfter(String name) {
        return names.take(name);
    }

    /** @param wanted names for it, best first, in case no alias gives one */
    TypeRef literal(List<String> values, String... wanted) {
        return TypeRef.generated(literals.computeIfAbsent(
                values.stream().sorted().toList(),
                sorted -> aliases.containsKey(Set.copyOf(values))
                        ? take(requireNonNull(aliases.get(Set.copyOf(values))), wanted)
                        : names.take(wanted)));
    }

    /** @param written the classes that the hint names, which have the members in their families */
    TypeRef union(List<PythonClass> written, List<PythonClass> members) {
        Set<String> key = members.stream().map(PythonClass::name).collect(Collectors.toCollection(TreeSet::new));
        return TypeRef.generated(unions.computeIfAbsent(key, same -> {
            String first = javaName(written.get(0));
            String own = written.size() == 1
                    ? "Any" + first
                    : written.size() > 3
                            ? first + "OrOther"
                            : written.stream().map(this::javaName).collect(Collectors.joining("Or"));
            return take(
                    aliases.getOrDefault(written.stream().map(PythonClass::name).collect(Collectors.toSet()), own),
                    own);
        }));
    }

    TypeRef tuple(List<TypeRef> items) {
        tuples.add(items.size());
        return TypeRef.generated("Tuple" + items.size(), items.toArray(TypeRef[]::new));
    }

    /** The sealed types that a class is a member of. */
    List<TypeRef> unionsOf(PythonClass type) {
        return unions.entrySet().stream()
                .filter(union -> union.getKey().contains(type.name()))
                .map(union -> TypeRef.generated(union.getValue()))
                .toList();
    }

    private PythonClass any(String pythonName) {
        return requireNonNull(classes.get(pythonName));
    }

    private String take(String best, String... others) {
        return names.take(Stream.concat(Stream.of(best), Stream.of(others)).toArray(String[]::new));
    }

    /** A name that is taken gets that of its module before it. */
    private String nameOfClass(String pythonName) {
        String module = pythonName.substring(0, pythonName.indexOf(':'));
        String own = JavaNames.pascal(pythonName.substring(module.length()));
        return names.take(
                own,
                JavaNames.pascal(module.substring(module.lastIndexOf('.') + 1)) + own,
                JavaNames.pascal(pythonName));
    }
}
