package io.github.pyconvert.rules.enums;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a Java enum's constants by name: exactly, and then ignoring case. */
final class Constants {

    final List<Enum<?>> all;
    private final Map<String, Enum<?>> byName = new HashMap<>();

    Constants(Class<?> type) {
        this.all = Arrays.stream(type.getEnumConstants())
                .<Enum<?>>map(constant -> (Enum<?>) constant)
                .toList();
        all.forEach(constant -> byName.put(constant.name(), constant));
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
