package io.github.pyconvert.generator;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.generator.JavaMethod.Variable;
import io.github.pyconvert.generator.Library.Attribute;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.generator.Library.Routine;
import io.github.pyconvert.generator.SourceFile.Mark;
import io.github.pyconvert.generator.TypeMapper.Use;
import io.github.pyconvert.model.Names;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the functions and attributes of a module or a class into methods of an interface.
 *
 * @param owner the module or the class, as the summary names it
 * @param self the class that {@code Self} means
 */
record Members(
        Catalog catalog,
        Summary summary,
        String owner,
        @Nullable PythonClass self) {

    /** A member whose methods are still to be named. That is done in order, since the first has the pick of the names. */
    interface Member {

        /** Its methods, under names that the interface gives out. */
        List<JavaMethod> in(JavaInterface target);
    }

    /** @param path how the interface's module or object reaches it, as {@code Image.open} */
    Member function(Routine routine, String path, String wanted) {
        return target -> calls(routine).inOrder(naming(target, path, wanted));
    }

    /** The same function, with a map of keywords. Its name ends in {@code With}, as {@link Py#callWith} does. */
    Member functionByName(Routine routine, String path, String wanted) {
        return target -> calls(routine).byName(naming(target, path, wanted));
    }

    private static Calls.Naming naming(JavaInterface target, String path, String wanted) {
        return new Calls.Naming(
                suffix -> target.nameFor("call " + path + " " + suffix, wanted + suffix), name -> named(name, path));
    }

    Member getter(Attribute attribute, String path, String wanted) {
        return target -> {
            String name = target.nameFor("read " + path, wanted);
            return List.of(new JavaMethod(
                    name, marks(named(name, path)), type(attribute, Use.RESULT), List.of(), attribute.doc(), ""));
        };
    }

    Member setter(Attribute attribute) {
        return target -> {
            String name = target.nameFor(
                    "write " + attribute.name(), "set" + JavaNames.pascal(JavaNames.camel(attribute.name())));
            TypeRef type = type(attribute, Use.PARAMETER);
            boolean tuple = catalog.hint(attribute.hint()).isTuple() && type.is(List.class);
            boolean plain = name.matches("set\\p{Lu}\\p{Ll}.*")
                    && Names.snakeCase(name.substring(3)).equals(attribute.name());
            return List.of(new JavaMethod(
                    name,
                    marks(plain ? List.of() : List.of(Mark.of(PyName.class, attribute.name()))),
                    TypeRef.VOID,
                    List.of(new Variable(tuple ? List.of(Mark.of(PyTuple.class)) : List.of(), type, false, "value")),
                    "",
                    ""));
        };
    }

    Calls calls(Routine routine) {
        String name = routine.name().replace(".fget", "");
        return new Calls(
                catalog,
                summary,
                self,
                owner + (name.isEmpty() ? "" : owner.contains(":") ? "." : ":") + name,
                routine);
    }

    /** Those whose names Java can spell back come first, so that {@code get_text} is not pushed aside by {@code getText}. */
    static <T> List<T> plainFirst(List<T> members, Function<T, String> name) {
        return members.stream()
                .sorted(Comparator.comparing(each -> !named(JavaNames.camel(name.apply(each)), name.apply(each))
                        .isEmpty()))
                .toList();
    }

    private TypeRef type(Attribute attribute, Use use) {
        String own = JavaNames.pascal(JavaNames.camel(attribute.name()));
        TypeMapper mapper =
                new TypeMapper(catalog, use, self, own, JavaNames.pascal(owner.replaceFirst(".*[.:]", "")) + own);
        TypeRef type = mapper.of(catalog.hint(attribute.hint()));
        summary.note(mapper, owner, attribute.name());
        // An attribute that starts as None is there to be set to something else.
        return type.is(Void.class) ? mapper.unusable() : type;
    }

    private static List<Mark> marks(List<Mark> name) {
        return Stream.concat(Stream.of(Mark.of(PyAttribute.class)), name.stream())
                .toList();
    }

    private static List<Mark> named(String javaName, String path) {
        return Names.snakeCase(javaName).equals(path) ? List.of() : List.of(Mark.of(PyName.class, path));
    }
}
