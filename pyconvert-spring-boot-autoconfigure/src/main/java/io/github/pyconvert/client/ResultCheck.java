package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTypeDescriptor;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Construction;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.PythonType;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Finds the parts of a hinted result that no value of theirs could be converted from. */
final class ResultCheck {

    private static final int DEEPEST = 24;
    private static final Set<String> BY_NAME =
            Set.of("mapping-to-record", "mapping-to-bean", "object-to-record", "object-to-bean", "object-to-class");

    private final List<NamedRule<PyRule>> rules;
    private final BiFunction<Hint, PyTarget, List<String>> interfaces;
    private final Promises promises;
    private final Deque<PyTarget> above = new ArrayDeque<>();

    /** @param interfaces checks a hinted class against an interface */
    ResultCheck(List<NamedRule<PyRule>> rules, Promises promises, BiFunction<Hint, PyTarget, List<String>> interfaces) {
        this.rules = rules.stream().filter(NamedRule::enabled).toList();
        this.promises = promises;
        this.interfaces = interfaces;
    }

    List<String> check(Hint hint, PyTarget target, String path) {
        if (hint.form == Hint.Form.UNION) {
            List<List<String>> options = hint.parts().stream()
                    .map(option -> option.form == Hint.Form.UNION ? List.<String>of() : check(option, target, path))
                    .toList();
            return options.contains(List.<String>of())
                    ? List.of()
                    : options.stream().flatMap(List::stream).toList();
        }
        List<PythonType> classes = promises.classes(hint);
        if (above.contains(target)
                || above.size() > DEEPEST
                || !target.members().isEmpty()
                || Flattening.isRead(target)
                || hasOwnRule(classes, target)) {
            return List.of();
        }
        above.push(target);
        try {
            return compare(hint, classes, target, path);
        } finally {
            above.pop();
        }
    }

    private List<String> compare(Hint hint, List<PythonType> classes, PyTarget target, String path) {
        Class<?> type = target.type();
        Set<String> candidates = rules.stream()
                .filter(rule -> appliesTo(rule, classes, target))
                .map(NamedRule::name)
                .collect(Collectors.toSet());
        boolean none = hint.form == Hint.Form.NONE;
        if (!classes.isEmpty() && (candidates.isEmpty() || (none && type.isPrimitive()))) {
            return List.of(path + ": no rule converts Python's " + hint.simpleName() + " to Java's " + target);
        } else if (none) {
            return List.of();
        } else if (Optionals.isOptional(target)) {
            return check(hint, Optionals.content(target), path);
        } else if (Promises.hasItems(hint) && item(target) != null) {
            return check(hint.part(0), requireNonNull(item(target)), path + "[]");
        } else if (Promises.hasEntries(hint) && Map.class.isAssignableFrom(type)) {
            return check(hint.part(1), target.argument(Map.class, 1), path + "[]");
        } else if (candidates.equals(Set.of("object-to-interface"))) {
            return interfaces.apply(hint, target).stream()
                    .map(problem -> path + ": " + problem)
                    .toList();
        }
        boolean byName = hint.form == Hint.Form.FIELDS && !candidates.isEmpty() && BY_NAME.containsAll(candidates);
        return byName ? fields(hint, target, path) : List.of();
    }

    /** It fails only if each way to build the class does. */
    private List<String> fields(Hint hint, PyTarget target, String path) {
        List<String> problems = new ArrayList<>();
        for (Construction construction : ClassModel.of(target).constructions()) {
            problems.clear();
            for (Construction.Input input : construction.inputs()) {
                Property property = input.property();
                PyTarget part = property.target(target);
                if (input.isRequired(part) && !promises.mayHave(hint, property.spellings())) {
                    problems.add(path + ": Python's " + hint.simpleName() + " lacks '" + property.pythonName()
                            + "', which Java's " + target + " requires");
                } else if (!JacksonWork.of(property, false).isNeeded()) {
                    problems.addAll(check(
                            promises.field(hint, property.spellings()), part, path + "." + property.pythonName()));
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
    private boolean hasOwnRule(List<PythonType> classes, PyTarget target) {
        return rules.stream()
                .filter(rule -> !rule.builtIn())
                .anyMatch(rule -> overlaps(rule.rule(), target)
                        && (rule.rule().getTo() != Object.class
                                || classes.isEmpty()
                                || appliesTo(rule, classes, target)));
    }

    private static boolean appliesTo(NamedRule<PyRule> named, List<PythonType> classes, PyTarget target) {
        PyRule rule = named.rule();
        return overlaps(rule, target)
                && classes.stream()
                        .anyMatch(source -> source.isA(rule.getFrom())
                                && rule.matches(new PyTypeDescriptor(source, null), target.descriptor())
                                && rule.prepare(source, target) != null);
    }

    private static boolean overlaps(PyRule rule, PyTarget target) {
        Class<?> to = ClassUtils.resolvePrimitiveIfNecessary(rule.getTo());
        return to.isAssignableFrom(target.boxedType()) || target.boxedType().isAssignableFrom(to);
    }
}
