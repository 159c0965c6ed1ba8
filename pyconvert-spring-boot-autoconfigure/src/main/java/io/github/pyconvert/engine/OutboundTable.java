package io.github.pyconvert.engine;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses and orders the outbound rules, once for each class and arguments mode. */
final class OutboundTable {

    private final List<Rule<PyOutboundRule>> rules;
    private final Map<Class<?>, List<Rule<PyOutboundRule>>> forCopies = new ConcurrentHashMap<>();
    private final Map<Class<?>, List<Rule<PyOutboundRule>>> forViews = new ConcurrentHashMap<>();

    OutboundTable(List<Rule<PyOutboundRule>> rules) {
        this.rules = rules;
    }

    List<Rule<PyOutboundRule>> candidates(Class<?> type, PyOptions.Arguments mode) {
        Map<Class<?>, List<Rule<PyOutboundRule>>> cache = mode == PyOptions.Arguments.COPY ? forCopies : forViews;
        List<Rule<PyOutboundRule>> known = cache.get(type);
        if (known == null) {
            known = decide(type, mode);
            cache.put(type, known);
        }
        return known;
    }

    private List<Rule<PyOutboundRule>> decide(Class<?> type, PyOptions.Arguments mode) {
        List<Rule<PyOutboundRule>> found = rules.stream()
                .filter(rule -> rule.enabled()
                        && rule.rule().getFrom().isAssignableFrom(type)
                        && rule.rule().appliesTo(type, mode))
                .toList();
        return Ordering.sort(found, Rule::order, (a, b) -> {
            Class<?> narrow = a.rule().getFrom();
            Class<?> wide = b.rule().getFrom();
            return narrow != wide && wide.isAssignableFrom(narrow);
        });
    }
}
