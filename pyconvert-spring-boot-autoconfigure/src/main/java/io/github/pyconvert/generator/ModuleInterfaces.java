package io.github.pyconvert.generator;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.generator.Library.Attribute;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.generator.Library.Routine;
import io.github.pyconvert.generator.Members.Member;
import io.github.pyconvert.generator.SourceFile.Mark;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The interface of a module: its functions and constants, and the constructors and static members of its classes. */
final class ModuleInterfaces {

    private final Catalog catalog;
    private final Summary summary;
    private final List<Member> members = new ArrayList<>();

    /** These are named last, so that they never take a name that Python has. */
    private final List<Member> byName = new ArrayList<>();

    private ModuleInterfaces(Catalog catalog, Summary summary) {
        this.catalog = catalog;
        this.summary = summary;
    }

    /** By their names. There are several if one proxy could not have all the methods. */
    static Map<String, SourceFile> of(
            Library.Module module, String name, String group, Catalog catalog, Summary summary) {
        ModuleInterfaces found = new ModuleInterfaces(catalog, summary);
        found.collect(module);
        List<JavaInterface> parts = new ArrayList<>(List.of(new JavaInterface(name)));
        for (Member member :
                Stream.concat(found.members.stream(), found.byName.stream()).toList()) {
            JavaInterface last = parts.get(parts.size() - 1);
            if (!last.add(member.in(last))) {
                JavaInterface next = new JavaInterface(catalog.nameAfter(name));
                next.add(member.in(next));
                parts.add(next);
            }
        }
        Mark mark = group.isEmpty()
                ? Mark.of(PythonModule.class, module.name())
                : new Mark(
                        PythonModule.class,
                        "value = " + SourceFile.quoted(module.name()) + ", group = " + SourceFile.quoted(group));
        String doc = module.doc().isEmpty() ? "The Python module " + module.name() + "." : module.doc();
        return parts.stream().collect(Collectors.toMap(part -> part.name, part -> part.write(doc, mark, List.of())));
    }

    private void collect(Library.Module module) {
        Members own = new Members(catalog, summary, module.name(), null);
        for (Routine function : Members.plainFirst(module.functions(), Routine::name)) {
            add(own, function, function.name(), JavaNames.camel(function.name()));
        }
        for (Attribute attribute : module.attributes()) {
            members.add(own.getter(attribute, attribute.name(), JavaNames.camel(attribute.name())));
        }
        for (Library.Named export : module.classes()) {
            PythonClass type = catalog.type(catalog.hint(export.hint()).className);
            if (type != null) {
                collect(type, export.name());
            }
        }
    }

    private void collect(PythonClass type, String exported) {
        Members own = new Members(catalog, summary, type.name(), type);
        if (type.constructor() != null) {
            add(own, type.constructor(), exported, "new" + JavaNames.pascal(exported));
        }
        // What it inherits from a class with a Java type of its own is reached through that class.
        List<PythonClass> sources = Stream.concat(
                        Stream.of(type),
                        type.ancestors().stream()
                                .map(catalog::base)
                                .filter(base -> type.isInterface() && base != null && base.kind() == Library.Kind.BASE)
                                .map(Objects::requireNonNull))
                .toList();
        Set<String> seen = new HashSet<>();
        for (PythonClass source : sources) {
            for (Routine function : source.functions()) {
                if (seen.add(function.name())
                        && function.ofClass()
                        && !function.name().startsWith("_")) {
                    add(
                            own,
                            function,
                            exported + "." + function.name(),
                            qualified(exported, function.name().replace(".fget", "")));
                }
            }
            for (Attribute constant : source.attributes()) {
                if (seen.add(constant.name()) && constant.ofClass()) {
                    members.add(own.getter(
                            constant, exported + "." + constant.name(), qualified(exported, constant.name())));
                }
            }
        }
    }

    private void add(Members own, Routine function, String path, String wanted) {
        members.add(own.function(function, path, wanted));
        byName.add(own.functionByName(function, path, wanted));
    }

    private static String qualified(String type, String member) {
        return JavaNames.camel(type) + JavaNames.pascal(JavaNames.camel(member));
    }
}
