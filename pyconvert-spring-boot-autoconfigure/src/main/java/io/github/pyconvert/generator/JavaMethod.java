package io.github.pyconvert.generator;

import io.github.pyconvert.generator.SourceFile.Mark;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One method of a generated interface.
 *
 * @param code what it does, in Python
 */
record JavaMethod(String name, List<Mark> marks, TypeRef result, List<Variable> parameters, String doc, String code) {

    /** What two methods of one interface cannot have in common. */
    String erasure() {
        return parameters.stream()
                .map(each -> each.type.name() + (each.varargs ? "[]" : ""))
                .collect(Collectors.joining(",", name + "(", ")"));
    }

    /** Whether it is the same to a caller and to Python. */
    boolean isLike(JavaMethod other) {
        return marks.equals(other.marks) && result.equals(other.result) && takesAs(other);
    }

    boolean takesAs(JavaMethod other) {
        return parameters.stream()
                .map(Variable::unnamed)
                .toList()
                .equals(other.parameters.stream().map(Variable::unnamed).toList());
    }

    JavaMethod giving(TypeRef other) {
        return new JavaMethod(name, marks, other, parameters, doc, code);
    }

    /** About how many bytes it adds to the initialiser of a proxy's class. */
    int weight() {
        return 24 + 12 * parameters.size();
    }

    /** Whether a lambda could be meant for it as well as for the other, which the compiler warns of. */
    boolean competesWith(JavaMethod other) {
        return name.equals(other.name)
                && parameters.size() == other.parameters.size()
                && IntStream.range(0, parameters.size())
                        .anyMatch(i -> parameters.get(i).isFunction()
                                && other.parameters.get(i).isFunction()
                                && !parameters
                                        .get(i)
                                        .type
                                        .name()
                                        .equals(other.parameters.get(i).type.name()));
    }

    void writeTo(SourceFile file) {
        String indent = "    ";
        file.line("").javadoc(indent, doc, code);
        marks.forEach(mark -> file.line(indent + file.annotation(mark)));
        String variable =
                result.equals(TypeRef.VARIABLE) ? "<R extends " + file.type(TypeRef.OBJECT.orNull(true)) + "> " : "";
        file.line(
                indent,
                variable + file.type(result) + " " + name,
                parameters.stream().map(each -> each.text(file)).toList(),
                ";");
    }

    /** A parameter, or a component of a record. */
    record Variable(List<Mark> marks, TypeRef type, boolean varargs, String name) {

        String text(SourceFile file) {
            return marks.stream().map(mark -> file.annotation(mark) + " ").collect(Collectors.joining())
                    + file.type(type)
                    + (varargs ? "... " : " ")
                    + name;
        }

        private Variable unnamed() {
            return new Variable(marks, type, varargs, "");
        }

        private boolean isFunction() {
            return type.name().startsWith("java.util.function.") || type.is(Runnable.class) || type.is(Iterable.class);
        }
    }
}
