package io.github.pyconvert.rules.enums;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.EnumForms;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a Java enum's constants by name: exactly, then as Jackson spells them, and then ignoring case. */
final class Constants {

    final List<Enum<?>> all;
    private final Map<String, Enum<?>> byName = new HashMap<>();

    Constants(PyTarget target) {
        Class<?> type = target.type();
        this.all = Arrays.stream(type.getEnumConstants())
                .<Enum<?>>map(constant -> (Enum<?>) constant)
                .toList();
        all.forEach(constant -> byName.put(constant.name(), constant));
        // Jackson's spellings come after the names, unless its annotations decide.
        for (Enum<?> constant : all) {
            Object written = EnumForms.of(constant);
            for (String text : Stream.concat(
                            Stream.of(written).filter(String.class::isInstance).map(String.class::cast),
                            EnumForms.aliases(constant).stream())
                    .toList()) {
                if ((target.options().jacksonAnnotations() || EnumForms.isRenamed(constant)) && text.equals(written)) {
                    byName.put(text, constant);
                } else {
                    byName.putIfAbsent(text, constant);
                }
            }
        }
    }

    @Nullable
    Enum<?> find(String name) {
        Enum<?> exact = byName.get(name);
        if (exact != null) {
            return exact;
        }
        List<Enum<?>> alike = alike(name);
        return alike.size() == 1 ? alike.get(0) : null;
    }

    String whyNot(String name) {
        List<Enum<?>> alike = alike(name);
        return alike.isEmpty() ? "not one of " + names(all) : "ignoring case, it could be any of " + names(alike);
    }

    private List<Enum<?>> alike(String name) {
        return all.stream()
                .filter(constant -> constant.name().equalsIgnoreCase(name))
                .toList();
    }

    private static List<String> names(List<Enum<?>> constants) {
        return constants.stream().map(Enum::name).toList();
    }
}
