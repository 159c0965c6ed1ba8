package io.github.pyconvert.outbound;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.table.NamedRule;
import io.github.pyconvert.table.Ordering;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Chooses and orders the outbound rules, once for each class and arguments mode. */
public final class OutboundTable {

    private final List<NamedRule<PyOutboundRule>> rules;
    private final List<Map<Class<?>, List<NamedRule<PyOutboundRule>>>> byMode = Stream.of(PyOptions.Arguments.values())
            .<Map<Class<?>, List<NamedRule<PyOutboundRule>>>>map(mode -> new ConcurrentHashMap<>())
            .toList();

    public OutboundTable(List<NamedRule<PyOutboundRule>> rules) {
        this.rules = rules;
    }

    @SuppressWarnings("EnumOrdinal") // Looked up for every value.
    List<NamedRule<PyOutboundRule>> candidates(Class<?> type, PyOptions.Arguments mode) {
        var cache = byMode.get(mode.ordinal());
        List<NamedRule<PyOutboundRule>> known = cache.get(type);
        if (known == null) {
            known = decide(type, mode);
            cache.put(type, known);
        }
        return known;
    }

    private List<NamedRule<PyOutboundRule>> decide(Class<?> type, PyOptions.Arguments mode) {
        List<NamedRule<PyOutboundRule>> found = rules.stream()
                .filter(rule -> rule.enabled()
                        && rule.rule().getFrom().isAssignableFrom(type)
                        && rule.rule().appliesTo(type, mode))
                .toList();
        return Ordering.sort(found, NamedRule::order, (a, b) -> {
            Class<?> narrow = a.rule().getFrom();
            Class<?> wide = b.rule().getFrom();
            return narrow != wide && wide.isAssignableFrom(narrow);
        });
    }
}
