package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyName;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/**
 * A method matched with its function.
 *
 * @param function takes the positional arguments, then the keyword arguments' values, then a varargs' items
 * @param arguments in that order
 */
record Binding(String name, Handle function, List<Argument> arguments, boolean spread) {

    private static final String PY = "_pyconvert.client.binding:";
    static final String CALL = PY + "call";

    /** An {@link IllegalArgumentException} says how they do not match. */
    static Binding of(String module, Method method, BoundPython python) {
        PyName renamed = method.getAnnotation(PyName.class);
        List<String> spellings = renamed != null ? List.of(renamed.value()) : Names.spellings(method.getName());
        String preferred = renamed != null ? renamed.value() : Names.snakeCase(method.getName());
        int fixed = method.getParameterCount() - (method.isVarArgs() ? 1 : 0);
        Parameter[] parameters = method.getParameters();
        List<Integer> order = IntStream.range(0, fixed)
                .boxed()
                .sorted(Comparator.comparing(i -> parameters[i].isAnnotationPresent(PyKeyword.class)))
                .toList();
        List<String> keywords = order.stream()
                .map(i -> parameters[i])
                .filter(p -> p.isAnnotationPresent(PyKeyword.class))
                .map(Binding::keyword)
                .toList();
        return python.run("import", () -> {
            String name = Stream.concat(Stream.of(preferred), spellings.stream())
                    .filter(spelling -> Boolean.TRUE.equals(python.askPlain(PY + "exists", module, spelling)))
                    .findFirst()
                    .orElse(preferred);
            Object[] call = {module, name, fixed - keywords.size(), keywords, method.isVarArgs()};
            Object[] verdict = (Object[]) requireNonNull(python.askPlain(PY + "check", call));
            List<String> names =
                    ((List<?>) verdict[1]).stream().map(String::valueOf).toList();
            if (!verdict[0].equals("")) {
                throw new IllegalArgumentException(verdict[0] + suggestion((String) verdict[0], name, keywords, names));
            }
            List<Argument> arguments = IntStream.range(0, fixed)
                    .mapToObj(i -> new Argument(order.get(i), parameters[order.get(i)], names.get(i)))
                    .toList();
            return new Binding(module + "." + name, python.holdPlain(PY + "bind", call), arguments, method.isVarArgs());
        });
    }

    static boolean wasImportedHere(String module, BoundPython python) {
        return Boolean.TRUE.equals(python.run("import", () -> python.askPlain(PY + "imported_here", module)));
    }

    private static String keyword(Parameter parameter) {
        String given = parameter.getAnnotation(PyKeyword.class).value();
        Assert.isTrue(
                !given.isEmpty() || parameter.isNamePresent(),
                "@PyKeyword needs a value, unless the code is compiled with -parameters");
        return given.isEmpty() ? Names.snakeCase(parameter.getName()) : given;
    }

    private static String suggestion(String problem, String function, List<String> keywords, List<String> names) {
        String wanted = problem.contains(" has no function ")
                ? function
                : keywords.stream()
                        .filter(keyword -> !names.contains(keyword))
                        .findFirst()
                        .orElse(null);
        return wanted == null || names.isEmpty() ? "" : ". The nearest names are " + Names.nearest(wanted, names);
    }

    /** @param bulkForm {@code ndarray} or {@code frame} if the function's type hint asks for one */
    record Argument(int index, Parameter parameter, String bulkForm) {}
}
