package io.github.pyconvert.generator;

import io.github.pyconvert.generator.SourceFile.Mark;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A generated interface. It keeps its methods from clashing with each other and with those that it inherits. */
final class JavaInterface {

    /** The JDK cannot make a proxy whose initialiser has more than 64 kB. */
    private static final int MOST_WEIGHT = 60_000;

    final String name;

    /** The Python classes whose members it has, itself or by inheritance. */
    final Set<String> covered = new HashSet<>();

    private final List<TypeRef> supertypes = new ArrayList<>();

    /** Those of the JDK that it extends at any depth, by name, since each can have only one type argument. */
    private final Map<String, TypeRef> standard = new HashMap<>();

    private final JavaNames names = JavaNames.ofMethods();

    /** The Java name for each member of Python's. No two have the same. */
    private final Map<String, String> byMember = new HashMap<>();

    private final Map<String, JavaMethod> all = new HashMap<>();
    private final List<JavaMethod> own = new ArrayList<>();
    private int weight;

    JavaInterface(String name) {
        this.name = name;
    }

    /** Does nothing if the two have methods that could not stand in one interface. Comes before any method is added. */
    void extend(JavaInterface base) {
        Map<String, String> members = new HashMap<>();
        byMember.forEach((member, javaName) -> members.put(javaName, member));
        boolean fits = weight + base.weight <= MOST_WEIGHT
                && base.byMember.entrySet().stream()
                        .allMatch(each -> byMember.getOrDefault(each.getKey(), each.getValue())
                                        .equals(each.getValue())
                                && members.getOrDefault(each.getValue(), each.getKey())
                                        .equals(each.getKey()))
                && base.all.values().stream()
                        .allMatch(method ->
                                all.getOrDefault(method.erasure(), method).isLike(method))
                && base.standard.values().stream()
                        .allMatch(
                                type -> standard.getOrDefault(type.name(), type).equals(type));
        if (fits && !covered.containsAll(base.covered)) {
            supertypes.add(TypeRef.generated(base.name));
            base.byMember.forEach((member, javaName) -> byMember.computeIfAbsent(member, key -> names.take(javaName)));
            all.putAll(base.all);
            standard.putAll(base.standard);
            covered.addAll(base.covered);
            // A proxy has a method once for each interface that declares it.
            weight += base.weight;
        }
    }

    /** Extends an interface of the JDK's or of pyconvert's. False if it does so already. */
    boolean extend(TypeRef type) {
        return standard.putIfAbsent(type.name(), type) == null && supertypes.add(type);
    }

    /** @param member tells it from every other, as {@code read width} and {@code write width} do */
    String nameFor(String member, String... wanted) {
        return byMember.computeIfAbsent(member, key -> names.take(wanted));
    }

    /** Adds those that it does not inherit already. False if there is no room for them. */
    boolean add(List<JavaMethod> methods) {
        List<JavaMethod> fresh = methods.stream()
                .filter(method -> !all.containsKey(method.erasure()))
                .toList();
        int more = fresh.stream().mapToInt(JavaMethod::weight).sum();
        if (weight + more > MOST_WEIGHT) {
            return false;
        }
        weight += more;
        fresh.forEach(method -> all.put(method.erasure(), method));
        own.addAll(fresh);
        return true;
    }

    /** @param unions the sealed types that permit it */
    SourceFile write(String doc, Mark mark, List<TypeRef> unions) {
        SourceFile file = new SourceFile();
        Collection<List<JavaMethod>> overloads = all.values().stream()
                .collect(Collectors.groupingBy(JavaMethod::name))
                .values();
        boolean competing = overloads.stream()
                .anyMatch(same -> same.stream().anyMatch(one -> same.stream().anyMatch(one::competesWith)));
        file.head(doc, competing ? List.of(mark, Mark.of(SuppressWarnings.class, "overloads")) : List.of(mark));
        String bases = Stream.concat(supertypes.stream(), unions.stream())
                .map(file::type)
                .collect(Collectors.joining(", "));
        file.line("public " + (unions.isEmpty() ? "" : "non-sealed ") + "interface " + name
                + (bases.isEmpty() ? "" : " extends " + bases) + " {");
        own.stream().sorted(Comparator.comparing(JavaMethod::name)).forEach(method -> method.writeTo(file));
        return file.line("}");
    }
}
