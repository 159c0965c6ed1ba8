package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTypeDescriptor;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Construction;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.table.NamedRule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Finds the parts of a hinted result that no value of theirs could be converted from. */
final class ResultCheck {

    private static final int DEEPEST = 24;
    private static final Set<String> BY_NAME =
            Set.of("mapping-to-record", "mapping-to-bean", "object-to-record", "object-to-bean", "object-to-class");

    private final List<NamedRule<PyRule>> rules;
    private final BiFunction<PythonHint, PyTarget, List<String>> interfaces;
    private final Deque<PyTarget> above = new ArrayDeque<>();

    /** @param interfaces checks a hinted class against an interface */
    ResultCheck(List<NamedRule<PyRule>> rules, BiFunction<PythonHint, PyTarget, List<String>> interfaces) {
        this.rules = rules.stream().filter(NamedRule::enabled).toList();
        this.interfaces = interfaces;
    }

    List<String> check(PythonHint hint, PyTarget target, String path) {
        if (hint.form() == PythonHint.Form.UNION) {
            List<List<String>> options = IntStream.range(0, hint.options())
                    .mapToObj(i -> check(hint.part(i), target, path))
                    .toList();
            return options.contains(List.<String>of())
                    ? List.of()
                    : options.stream().flatMap(List::stream).toList();
        } else if (above.contains(target)
                || above.size() > DEEPEST
                || !target.members().isEmpty()
                || Flattening.isRead(target)
                || hasOwnRule(hint, target)) {
            return List.of();
        }
        above.push(target);
        try {
            return compare(hint, target, path);
        } finally {
            above.pop();
        }
    }

    private List<String> compare(PythonHint hint, PyTarget target, String path) {
        Class<?> type = target.type();
        Set<String> candidates = rules.stream()
                .filter(rule -> appliesTo(rule, hint, target))
                .map(NamedRule::name)
                .collect(Collectors.toSet());
        boolean none = hint.classes().size() == 1 && hint.classes().get(0).key() == PythonTypes.NONE;
        if (!hint.classes().isEmpty() && (candidates.isEmpty() || (none && type.isPrimitive()))) {
            return List.of(path + ": no rule converts Python's " + hint.text() + " to Java's " + target);
        } else if (none) {
            return List.of();
        } else if (Optionals.isOptional(target)) {
            return check(hint, Optionals.content(target), path);
        } else if (hint.form() == PythonHint.Form.ITEMS && item(target) != null) {
            return check(hint.part(0), requireNonNull(item(target)), path + "[]");
        } else if (hint.form() == PythonHint.Form.MAP && Map.class.isAssignableFrom(type)) {
            return check(hint.part(1), target.argument(Map.class, 1), path + "[]");
        } else if (candidates.equals(Set.of("object-to-interface"))) {
            return interfaces.apply(hint, target).stream()
                    .map(problem -> path + ": " + problem)
                    .toList();
        }
        boolean byName =
                hint.form() == PythonHint.Form.FIELDS && !candidates.isEmpty() && BY_NAME.containsAll(candidates);
        return byName ? fields(hint, target, path) : List.of();
    }

    /** It fails only if each way to build the class does. */
    private List<String> fields(PythonHint hint, PyTarget target, String path) {
        List<String> problems = new ArrayList<>();
        for (Construction construction : ClassModel.of(target).constructions()) {
            problems.clear();
            for (Construction.Input input : construction.inputs()) {
                Property property = input.property();
                PyTarget part = property.target(target);
                if (input.isRequired(part) && !hint.mayHave(property.spellings())) {
                    problems.add(path + ": Python's " + hint.text() + " lacks '" + property.pythonName()
                            + "', which Java's " + target + " requires");
                } else if (!JacksonWork.of(property, false).isNeeded()) {
                    problems.addAll(
                            check(hint.fieldRead(property.spellings()), part, path + "." + property.pythonName()));
                }
            }
            if (problems.isEmpty()) {
                break;
            }
        }
        return problems;
    }

    private static @Nullable PyTarget item(PyTarget target) {
        Class<?> type = target.type();
        if (type.isArray()) {
            return target.component();
        } else if (type == Stream.class || type == Iterator.class) {
            return target.argument(type, 0);
        }
        return type == Iterable.class || Collection.class.isAssignableFrom(type)
                ? target.argument(Iterable.class, 0)
                : null;
    }

    /** What an application's rule takes cannot be told from outside, and a value may be of a subclass that it is for. */
    private boolean hasOwnRule(PythonHint hint, PyTarget target) {
        return rules.stream()
                .filter(rule -> !rule.builtIn())
                .anyMatch(rule -> overlaps(rule.rule(), target)
                        && (rule.rule().getTo() != Object.class
                                || hint.classes().isEmpty()
                                || appliesTo(rule, hint, target)));
    }

    private static boolean appliesTo(NamedRule<PyRule> named, PythonHint hint, PyTarget target) {
        PyRule rule = named.rule();
        return overlaps(rule, target)
                && hint.classes().stream()
                        .anyMatch(source -> source.isA(rule.getFrom())
                                && rule.matches(new PyTypeDescriptor(source, null), target.descriptor())
                                && rule.prepare(source, target) != null);
    }

    private static boolean overlaps(PyRule rule, PyTarget target) {
        Class<?> to = ClassUtils.resolvePrimitiveIfNecessary(rule.getTo());
        return to.isAssignableFrom(target.boxedType()) || target.boxedType().isAssignableFrom(to);
    }
}
