package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Literal;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTypeDescriptor;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.table.NamedRule;
import io.github.pyconvert.table.Ordering;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Chooses and orders the inbound rules, once for each Python class and target. */
final class RuleTable {

    private static final int MOST_TARGETS_PER_CLASS = 20_000;

    /** A built-in rule that gives one of these back as it is does so for every scalar of that class. */
    private static final Map<Long, Object> HARDEST_SCALARS = Map.of(
            (long) PythonTypes.BOOL,
            true,
            (long) PythonTypes.INT,
            Long.MIN_VALUE,
            (long) PythonTypes.FLOAT,
            Double.NaN,
            (long) PythonTypes.STR,
            "");

    private final List<NamedRule<PyRule>> rules;
    private final List<String> froms;
    final Constraints constraints;

    RuleTable(List<NamedRule<PyRule>> rules, Constraints constraints) {
        this.rules = rules;
        this.froms =
                rules.stream().map(rule -> rule.rule().getFrom()).distinct().toList();
        this.constraints = constraints;
    }

    Dispatch dispatch(PythonType source, ResolvedTarget target) {
        Dispatch dispatch = recent(source, target);
        return dispatch != null ? dispatch : lookUp(source, target);
    }

    /** The decision if it is at hand, which takes no lane. */
    static @Nullable Dispatch recent(PythonType source, ResolvedTarget target) {
        return target.recent(source.spread()) instanceof Dispatch known
                        && known.source().equals(source)
                        && known.epoch() == source.epoch()
                ? known
                : null;
    }

    private Dispatch lookUp(PythonType source, ResolvedTarget target) {
        Map<Object, Object> cache = source.cache();
        Dispatch dispatch = (Dispatch) cache.get(target);
        if (dispatch == null) {
            dispatch = decide(source, target, (rule, reason) -> {});
            if (cache.size() > MOST_TARGETS_PER_CLASS) {
                cache.clear();
            }
            cache.put(target, dispatch);
        }
        target.remember(source.spread(), dispatch);
        return dispatch;
    }

    /** @param skipped told of each rule that is no candidate, and why */
    Dispatch decide(PythonType source, ResolvedTarget target, BiConsumer<NamedRule<PyRule>, Supplier<String>> skipped) {
        long epoch = source.epoch();
        Set<String> matching = Set.copyOf(source.matching(froms));
        List<Dispatch.Candidate> found = new ArrayList<>();
        boolean ruled = false;
        for (NamedRule<PyRule> rule : rules) {
            if (!matching.contains(rule.rule().getFrom())) {
                boolean sameTo = rule.rule().getTo() == target.boxedType() && target.type() != Object.class;
                skipped.accept(
                        rule,
                        () -> source.simpleName() + " is not " + rule.rule().getFrom()
                                + (sameTo ? ", though its To is the target" : ""));
                continue;
            }
            Dispatch.Candidate candidate = candidate(rule, source, target);
            ruled |= candidate != null && !(rule.builtIn() && rule.enabled());
            if (candidate != null && rule.enabled()) {
                found.add(candidate);
            } else {
                skipped.accept(rule, () -> candidate != null ? "switched off" : whyNot(rule, target));
            }
        }
        Dispatch.Candidate[] ordered = order(found, source).toArray(Dispatch.Candidate[]::new);
        Literal literal = target.annotation(Literal.class);
        Constraints.Check check = constraints.checkFor(target);
        boolean checked = literal != null || check != null;
        PyConversion shortcut = source.isScalar() && ordered.length > 0 && ordered[0].target() == target
                ? ordered[0].conversion()
                : null;
        Object sample = HARDEST_SCALARS.get(source.key());
        boolean identity = shortcut != null
                && !ruled
                && !checked
                && target.boxedType().isInstance(sample)
                && shortcut.shortcut(requireNonNull(sample)) == sample;
        return new Dispatch(source, epoch, ordered, shortcut, identity, literal, check, ruled);
    }

    private static Dispatch.@Nullable Candidate candidate(
            NamedRule<PyRule> rule, PythonType source, ResolvedTarget target) {
        PyConversion conversion = prepare(rule.rule(), source, target);
        if (conversion != null) {
            return new Dispatch.Candidate(rule, conversion, target);
        }
        // A rule that makes one member of a union will do. One that could make several is left to the union's rule.
        for (PyTarget member : target.members()) {
            if (member.type().isAssignableFrom(rule.rule().getTo())) {
                conversion = prepare(rule.rule(), source, (ResolvedTarget) member);
                if (conversion != null) {
                    return new Dispatch.Candidate(rule, conversion, (ResolvedTarget) member);
                }
            }
        }
        return null;
    }

    private static @Nullable PyConversion prepare(PyRule rule, PythonType source, ResolvedTarget target) {
        return overlaps(rule, target) && rule.matches(new PyTypeDescriptor(source, null), target.descriptor())
                ? rule.prepare(source, target)
                : null;
    }

    private static boolean overlaps(PyRule rule, ResolvedTarget target) {
        Class<?> to = ClassUtils.resolvePrimitiveIfNecessary(rule.getTo());
        return to.isAssignableFrom(target.boxedType())
                || (target.boxedType().isAssignableFrom(to) && target.admits(to));
    }

    private static String whyNot(NamedRule<PyRule> named, ResolvedTarget target) {
        PyRule rule = named.rule();
        if (!overlaps(rule, target)) {
            return "its To, " + rule.getTo().getSimpleName() + ", does not overlap " + target;
        }
        if (!rule.getScope().isAssignableFrom(target.boxedType())) {
            return target + " is outside its Scope, " + rule.getScope().getSimpleName();
        }
        // One that takes anything to anything has only its condition, so to fail that is no near miss.
        boolean general = named.builtIn()
                && rule.getTo() == Object.class
                && rule.getFrom().equals("builtins:object");
        return (general ? "it is for other values or targets" : "its own condition does not hold")
                + (rule.getDescription().isEmpty() ? "" : ": " + rule.getDescription());
    }

    private List<Dispatch.Candidate> order(List<Dispatch.Candidate> found, PythonType source) {
        if (found.size() < 2) {
            return found;
        }
        Map<String, Set<String>> narrower = source.narrower(found.stream()
                .map(candidate -> candidate.rule().rule().getFrom())
                .distinct()
                .toList());
        return Ordering.sort(found, candidate -> candidate.rule().order(), (a, b) -> {
            PyRule first = a.rule().rule();
            PyRule second = b.rule().rule();
            if (SpringConverters.isExact(first) || SpringConverters.isExact(second)) {
                return !SpringConverters.isExact(second) && !second.getFrom().equals(source.name());
            }
            return narrower.getOrDefault(second.getFrom(), Set.of()).contains(first.getFrom());
        });
    }
}
