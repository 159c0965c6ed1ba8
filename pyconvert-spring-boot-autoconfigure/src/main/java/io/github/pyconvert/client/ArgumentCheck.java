package io.github.pyconvert.client;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.outbound.DataRules;
import io.github.pyconvert.table.NamedRule;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Finds the fields that a hinted class requires and that a Java type never sends. */
final class ArgumentCheck {

    private static final int DEEPEST = 8;

    private final List<NamedRule<PyOutboundRule>> rules;
    private final Promises promises;
    private final Deque<PyTarget> above = new ArrayDeque<>();

    ArgumentCheck(List<NamedRule<PyOutboundRule>> rules, Promises promises) {
        this.promises = promises;
        this.rules = rules;
    }

    List<String> check(PyTarget sent, Hint hint, String path) {
        if (above.contains(sent) || above.size() > DEEPEST || !isCopiedAsUsual(sent)) {
            return List.of();
        }
        above.push(sent);
        try {
            return compare(sent, hint, path);
        } finally {
            above.pop();
        }
    }

    private List<String> compare(PyTarget sent, Hint hint, String path) {
        Class<?> type = sent.type();
        if (Optionals.isOptional(sent)) {
            return check(Optionals.content(sent), hint, path);
        } else if (Promises.hasItems(hint) && (type.isArray() || Collection.class.isAssignableFrom(type))) {
            return check(
                    type.isArray() ? sent.component() : sent.argument(Iterable.class, 0), hint.part(0), path + "[]");
        } else if (Promises.hasEntries(hint) && Map.class.isAssignableFrom(type)) {
            return check(sent.argument(Map.class, 1), hint.part(1), path + "[]");
        }
        // A subclass could send more.
        boolean known = Modifier.isFinal(type.getModifiers())
                && ClassModel.isCandidate(type)
                && (type.isRecord() || DataRules.hasProperties(type));
        return hint.form == Hint.Form.FIELDS && known ? fields(sent, hint, path) : List.of();
    }

    private List<String> fields(PyTarget sent, Hint hint, String path) {
        ClassModel model = ClassModel.of(sent);
        Flattening flat = Flattening.of(sent);
        boolean jackson = sent.options().jacksonAnnotations();
        if (jackson
                && (model.jsonValue() != null
                        || model.subtypes() != null
                        || flat.anyGetter() != null
                        || !flat.unwrapped().isEmpty()
                        || JacksonWork.of(sent.type(), true).isNeeded())) {
            return List.of();
        }
        List<Property> properties =
                model.properties().stream().filter(Property::sent).toList();
        List<String> problems = new ArrayList<>();
        for (Object field : promises.unsent(
                hint, properties.stream().map(Property::pythonName).toList())) {
            problems.add(path + ": Python's " + hint.simpleName() + " requires '" + field + "', which Java's " + sent
                    + " never sends");
        }
        for (Property property : properties) {
            if (!(jackson && JacksonWork.of(property, true).isNeeded())) {
                problems.addAll(check(
                        property.target(sent), hint.value(property.pythonName()), path + "." + property.pythonName()));
            }
        }
        return problems;
    }

    private boolean isCopiedAsUsual(PyTarget sent) {
        Class<?> type = sent.type();
        return !PyWrapper.class.isAssignableFrom(type)
                && (type.isRecord() || sent.options().arguments() != PyOptions.Arguments.VIEW)
                && rules.stream()
                        .filter(rule -> rule.builtIn() != rule.enabled())
                        .map(rule -> rule.rule().getFrom())
                        .noneMatch(from -> from.isAssignableFrom(type) || type.isAssignableFrom(from));
    }
}
