package io.github.pyconvert.generator;

import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyKeywords;
import io.github.pyconvert.PyOperator;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyWith;
import io.github.pyconvert.generator.JavaMethod.Variable;
import io.github.pyconvert.generator.Library.Gives;
import io.github.pyconvert.generator.Library.Input;
import io.github.pyconvert.generator.Library.Overload;
import io.github.pyconvert.generator.Library.Passing;
import io.github.pyconvert.generator.Library.PythonClass;
import io.github.pyconvert.generator.Library.Routine;
import io.github.pyconvert.generator.SourceFile.Mark;
import io.github.pyconvert.generator.TypeMapper.Use;
import io.github.pyconvert.model.Hint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Java methods for one Python function: an overload for each default, and for each kind of value in a union. */
final class Calls {

    /** Further defaults are given by name. */
    private static final int MOST_DEFAULTS = 10;

    private static final int MOST_CHOICES = 8;
    private static final int MOST_BEFORE_BLOCK = 3;

    private final Catalog catalog;
    private final Summary summary;
    private final @Nullable PythonClass self;
    private final String place;
    private final Routine routine;

    /** @param place the function's full name, for the summary */
    Calls(Catalog catalog, Summary summary, @Nullable PythonClass self, String place, Routine routine) {
        this.catalog = catalog;
        this.summary = summary;
        this.self = self;
        this.place = place;
        this.routine = routine;
    }

    /** Those that take their arguments one by one. */
    List<JavaMethod> inOrder(Naming naming) {
        List<JavaMethod> methods = new ArrayList<>();
        for (Overload overload : routine.signatures()) {
            boolean keywords = hasRoomForKeywords(overload);
            List<Input> optional = overload.parameters().stream()
                    .filter(input -> input.optional() && (keywords || input.kind() != Passing.KEYWORD))
                    .takeWhile(
                            input -> !input.name().startsWith("_") && catalog.hint(input.hint()).form != Hint.Form.NONE)
                    .limit(MOST_DEFAULTS)
                    .toList();
            for (int count = 0; count <= optional.size(); count++) {
                methods.addAll(variants(naming, overload, optional.subList(0, count), false));
            }
        }
        return merged(methods);
    }

    /** In Java a keyword has a position. It must not be one where a caller could mean a positional argument. */
    private boolean hasRoomForKeywords(Overload overload) {
        return routine.signatures().stream()
                .filter(other -> suffix(other).equals(suffix(overload)))
                .noneMatch(other -> positions(other) > positions(overload) || has(other, Passing.REST));
    }

    private static long positions(Overload overload) {
        return overload.parameters().stream()
                .filter(input -> input.kind() == Passing.POSITIONAL)
                .count();
    }

    /** Those that take a map of keywords, which can leave out any default. None if that would add nothing. */
    List<JavaMethod> byName(Naming naming) {
        List<JavaMethod> methods = new ArrayList<>();
        for (Overload overload : routine.signatures()) {
            long defaults =
                    overload.parameters().stream().filter(Input::optional).count();
            if (has(overload, Passing.KEYWORDS)
                    || defaults > (has(overload, Passing.REST) || !hasRoomForKeywords(overload) ? 0 : 1)) {
                methods.addAll(variants(naming, overload, List.of(), true));
            }
        }
        return merged(methods);
    }

    /**
     * Those for a special method that an operator calls.
     *
     * @param result what the operator gives, if that does not depend on the method
     */
    List<JavaMethod> asOperator(String name, String symbol, int arguments, @Nullable TypeRef result) {
        List<Mark> marks = List.of(Mark.of(PyOperator.class, symbol));
        List<JavaMethod> methods = new ArrayList<>();
        for (Overload overload : routine.signatures()) {
            List<Input> positional = overload.parameters().stream()
                    .filter(input -> input.kind() == Passing.POSITIONAL)
                    .toList();
            JavaNames names = JavaNames.ofVariables();
            List<List<Variable>> choices = new ArrayList<>();
            for (int i = 0; i < arguments; i++) {
                // A method of C may have no signature.
                choices.add(
                        i < positional.size()
                                ? variables(positional.get(i), names, i == 0 ? MOST_CHOICES : 1)
                                : List.of(new Variable(
                                        List.of(),
                                        TypeRef.OBJECT.orNull(true),
                                        false,
                                        names.take(i == 0 ? "key" : "value"))));
            }
            TypeRef gives = result != null ? result : result(overload);
            product(choices)
                    .forEach(each ->
                            methods.add(new JavaMethod(name, marks, gives, each, routine.doc(), code(overload))));
        }
        return merged(methods);
    }

    private String code(Overload overload) {
        return place.substring(place.indexOf(':') + 1) + overload.text();
    }

    /** What the function gives, whichever of its overloads is called. */
    TypeRef result() {
        return routine.signatures().stream()
                .map(this::result)
                .reduce(this::either)
                .orElseThrow();
    }

    private List<JavaMethod> variants(Naming naming, Overload overload, List<Input> chosen, boolean byName) {
        String name = naming.name().apply(suffix(overload) + (byName ? "With" : ""));
        TypeRef entered = entered(overload);
        JavaNames names = JavaNames.ofVariables();
        List<List<Variable>> choices = new ArrayList<>();
        List<Input> given = overload.parameters().stream()
                .filter(input -> input.kind() == Passing.POSITIONAL || input.kind() == Passing.KEYWORD)
                .filter(input -> !input.optional() || chosen.contains(input))
                .toList();
        int count = 1;
        for (Input input : given) {
            choices.add(variables(input, names, input.optional() ? 1 : MOST_CHOICES / count));
            count *= choices.get(choices.size() - 1).size();
        }
        if (byName) {
            TypeRef map = TypeRef.of(Map.class, TypeRef.of(String.class), TypeRef.OBJECT.orSubtype());
            choices.add(List.of(new Variable(List.of(Mark.of(PyKeywords.class)), map, false, names.take("keywords"))));
        }
        boolean complete = overload.parameters().stream()
                .allMatch(input -> input.kind() != Passing.POSITIONAL || given.contains(input));
        List<Mark> all = new ArrayList<>(naming.marks().apply(name));
        overload.parameters().stream()
                .filter(input -> complete && input.kind() == Passing.REST)
                .forEach(rest -> choices.add(variables(rest, names, 1)));
        Stream<List<Variable>> lists = product(choices).stream();
        if (entered != null) {
            all.add(Mark.of(PyWith.class));
            Variable block = block(entered, names.take("block"));
            lists = lists.flatMap(parameters -> before(block, parameters));
        }
        TypeRef result = entered != null ? TypeRef.VARIABLE : result(overload);
        return lists.map(parameters -> new JavaMethod(name, all, result, parameters, routine.doc(), code(overload)))
                .toList();
    }

    /** A block has to come last, where a varargs would. So each number of its items, up to a few, gets an overload. */
    private static Stream<List<Variable>> before(Variable block, List<Variable> parameters) {
        return IntStream.rangeClosed(0, parameters.stream().anyMatch(Variable::varargs) ? MOST_BEFORE_BLOCK : 0)
                .mapToObj(count -> Stream.concat(
                                parameters.stream().flatMap(each -> spelledOut(each, count)), Stream.of(block))
                        .toList());
    }

    private static Stream<Variable> spelledOut(Variable each, int count) {
        return each.varargs()
                ? IntStream.rangeClosed(1, count)
                        .mapToObj(i -> new Variable(each.marks(), each.type(), false, each.name() + "_" + i))
                : Stream.of(each);
    }

    /**
     * A keyword that tells one overload from the others goes into the name. In Java it has a position, and would catch
     * the calls that are meant for another overload's argument in that position.
     */
    private String suffix(Overload overload) {
        return requiredKeywords(overload).stream()
                .filter(name -> !routine.signatures().stream()
                        .allMatch(other -> requiredKeywords(other).contains(name)))
                .map(name -> "By" + JavaNames.pascal(name))
                .collect(Collectors.joining());
    }

    private static List<String> requiredKeywords(Overload overload) {
        return overload.parameters().stream()
                .filter(input -> input.kind() == Passing.KEYWORD && !input.optional())
                .map(Input::name)
                .toList();
    }

    static Variable block(TypeRef entered, String name) {
        TypeRef type = entered.is(Void.class) || entered.is(void.class)
                ? TypeRef.of(Supplier.class, TypeRef.VARIABLE)
                : TypeRef.of(Function.class, entered, TypeRef.VARIABLE);
        return new Variable(List.of(), type, false, name);
    }

    /** One for each overload that the parameter asks for, if those are not too many. */
    private List<Variable> variables(Input input, JavaNames names, int most) {
        Hint hint = catalog.hint(input.hint());
        TypeMapper mapper = mapper(Use.PARAMETER, input.name());
        List<TypeRef> options = mapper.options(hint);
        options = options.size() <= most ? options : List.of(mapper.single(options));
        boolean varargs = input.kind() == Passing.REST;
        if (varargs && (!options.get(0).isReifiable() || options.get(0).is(byte[].class))) {
            options = List.of(mapper.unusable());
        }
        summary.note(mapper, place, input.name());
        String name = names.take(JavaNames.camel(input.name()));
        List<Hint> written = hint.form == Hint.Form.UNION ? hint.parts() : List.of(hint);
        boolean tuple = written.stream().anyMatch(Hint::isTuple)
                && written.stream().noneMatch(each -> each.form == Hint.Form.ITEMS);
        return options.stream()
                .map(type -> {
                    List<Mark> marks = new ArrayList<>();
                    if (input.kind() == Passing.KEYWORD) {
                        marks.add(Mark.of(PyKeyword.class, input.name()));
                    }
                    if (tuple && type.is(List.class) && !varargs) {
                        marks.add(Mark.of(PyTuple.class));
                    }
                    return new Variable(marks, type.orNull(input.noneByDefault()), varargs, name);
                })
                .toList();
    }

    /** What {@code with} gives for the function's result, or {@code null} if that is not hinted as a manager. */
    private @Nullable TypeRef entered(Overload overload) {
        Hint hint = catalog.hint(overload.result());
        if (overload.gives() != Gives.MANAGER && !hint.className.matches("contextlib:.*ContextManager")) {
            return null;
        }
        TypeMapper mapper = mapper(Use.RESULT, "result");
        TypeRef entered = hint.parts().isEmpty() ? mapper.unusable() : mapper.of(hint.part(0));
        summary.note(mapper, place, "the result");
        return entered;
    }

    private TypeRef result(Overload overload) {
        Hint hint = catalog.hint(overload.result());
        TypeMapper mapper = mapper(Use.RESULT, "result");
        TypeRef type;
        if (hint.className.matches("collections\\.abc:Async(Iterable|Iterator|Generator)")) {
            type = TypeRef.of(Stream.class, mapper.part(hint, 0));
        } else if (overload.gives() == Gives.ITEMS) {
            type = TypeRef.of(Stream.class, hint.isStandard() ? mapper.part(hint, 0) : mapper.unusable());
        } else if (hint.className.matches(
                "collections\\.abc:(Awaitable|Coroutine)|(_asyncio|concurrent\\.futures.*):(Future|Task)")) {
            type = TypeRef.of(
                    CompletableFuture.class, mapper.part(hint, hint.parts().size() == 3 ? 2 : 0));
        } else {
            type = hint.form == Hint.Form.NONE ? TypeRef.VOID : mapper.of(hint);
            type = overload.gives() == Gives.FUTURE ? TypeRef.of(CompletableFuture.class, type) : type;
        }
        summary.note(mapper, place, "the result");
        return type;
    }

    private TypeMapper mapper(Use use, String name) {
        String function = JavaNames.pascal(place.substring(Math.max(place.lastIndexOf('.'), place.indexOf(':')) + 1));
        String own = JavaNames.pascal(JavaNames.camel(name));
        return use == Use.RESULT
                ? new TypeMapper(catalog, use, self, function + own)
                : new TypeMapper(catalog, use, self, own, function + own);
    }

    /** Overloads that Java cannot tell apart become one method, which takes and gives what any of them does. */
    private List<JavaMethod> merged(List<JavaMethod> methods) {
        Map<String, JavaMethod> byErasure = new LinkedHashMap<>();
        methods.forEach(method -> byErasure.merge(
                method.erasure(),
                method,
                (first, next) ->
                        first.marks().equals(next.marks()) && keywords(first).equals(keywords(next))
                                ? first.giving(either(first.result(), next.result()))
                                : first));
        List<JavaMethod> kept = new ArrayList<>();
        for (JavaMethod method : byErasure.values()) {
            // A long docstring stands once, and its first paragraph on the further overloads.
            String doc = kept.isEmpty() ? method.doc() : method.doc().split("\\n\\s*\\n", 2)[0];
            kept.add(new JavaMethod(
                    method.name(), method.marks(), method.result(), method.parameters(), doc, method.code()));
        }
        return kept;
    }

    private static List<List<Mark>> keywords(JavaMethod method) {
        return method.parameters().stream()
                .map(each -> each.marks().stream()
                        .filter(mark -> mark.type() == PyKeyword.class)
                        .toList())
                .toList();
    }

    private TypeRef either(TypeRef one, TypeRef other) {
        if (one.equals(other)) {
            return one;
        } else if (one.is(void.class) || other.is(void.class)) {
            return (one.is(void.class) ? other : one).orNull(true);
        } else if (one.orNull(true).equals(other.orNull(true))) {
            return one.orNull(true);
        }
        TypeRef item = one.name().equals(other.name()) && one.arguments().size() == 1
                ? either(one.arguments().get(0), other.arguments().get(0))
                : null;
        if (item != null) {
            return new TypeRef(one.name(), List.of(item), one.nullable() || other.nullable(), false);
        }
        summary.note(place, "the result");
        return TypeRef.PY.orNull(true);
    }

    private static boolean has(Overload overload, Passing kind) {
        return overload.parameters().stream().anyMatch(input -> input.kind() == kind);
    }

    /**
     * @param name gives a method's name for what is added to the function's
     * @param marks gives the annotations that lead a method of some name to the function
     */
    record Naming(UnaryOperator<String> name, Function<String, List<Mark>> marks) {}

    private static List<List<Variable>> product(List<List<Variable>> choices) {
        List<List<Variable>> lists = List.of(List.of());
        for (List<Variable> choice : choices) {
            lists = lists.stream()
                    .flatMap(head -> choice.stream()
                            .map(last -> Stream.concat(head.stream(), Stream.of(last))
                                    .toList()))
                    .toList();
        }
        return lists;
    }
}
