package io.github.pyconvert.generator;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyException;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.generator.JavaMethod.Variable;
import io.github.pyconvert.generator.Library.Kind;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.runtime.BoundPython;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes the Java sources for Python modules, or checks that they have been written. */
public final class Generator {

    private final Summary summary = new Summary();
    private final SourceFolder folder;

    /**
     * Imports the modules and reads them.
     *
     * @param group that which the modules live in, or empty
     * @param directory the root of the sources, such as {@code src/main/java}
     */
    public Generator(BoundPython python, List<String> modules, String group, Path directory, String packageName) {
        List<String> sorted = modules.stream().distinct().sorted().toList();
        BoundPython there = python;
        for (String module : sorted) {
            there = there.place(module, group, "");
        }
        this.folder = new SourceFolder(directory, packageName, sorted, files(new Catalog(read(there, sorted)), group));
    }

    public static boolean isPackage(String name) {
        return Stream.of(name.split("\\.", -1)).allMatch(JavaNames::isLegal);
    }

    /** Returns a report of what it did. */
    public String write() {
        return folder.write() + " " + summary;
    }

    /** A {@link PythonEnvironmentException} lists the files that {@link #write} would change. */
    public void check() {
        folder.check();
    }

    private static Library.Hinted read(BoundPython python, List<String> modules) {
        try {
            return Library.read(python, modules);
        } catch (PyException e) {
            throw new PythonEnvironmentException(
                    "No Java can be generated, since " + String.join(", ", modules) + " cannot be read:\n\n"
                            + e.getTraceback(),
                    "Put the modules under pyconvert.python.path, and what they import into pyconvert.python.requirements.",
                    e);
        }
    }

    private Map<String, SourceFile> files(Catalog catalog, String group) {
        Map<String, SourceFile> files = new TreeMap<>();
        DataTypes data = new DataTypes(catalog, summary);
        ClassInterfaces classes = new ClassInterfaces(catalog, summary);
        Map<Library.Module, String> modules = new LinkedHashMap<>();
        catalog.library.modules().forEach(module -> modules.put(module, catalog.nameOfModule(module.name())));

        // Any hint may add a sealed type that a class has to extend, so no class is written until all are mapped.
        Map<String, List<Variable>> components = new HashMap<>();
        catalog.types().stream()
                .filter(type -> type.kind() == Kind.RECORD)
                .forEach(type -> components.put(type.name(), data.components(type)));
        modules.forEach((module, name) -> files.putAll(ModuleInterfaces.of(module, name, group, catalog, summary)));
        catalog.types().stream().filter(PythonClass::isInterface).forEach(classes::of);

        for (PythonClass type : catalog.types()) {
            files.put(
                    catalog.javaName(type),
                    type.isInterface()
                            ? classes.write(type)
                            : type.kind() == Kind.RECORD
                                    ? data.ofRecord(type, requireNonNull(components.get(type.name())))
                                    : data.ofEnum(type));
        }
        catalog.literals.forEach((values, name) -> files.put(name, data.ofLiteral(name, values)));
        catalog.unions.forEach((members, name) -> files.put(name, data.ofUnion(name, members)));
        catalog.tuples.forEach(size -> files.put("Tuple" + size, data.ofTuple(size)));
        return files;
    }
}
