package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.ReflectionUtils;

/** Enum constants as Jackson spells them. */
public final class EnumForms {

    private static final ClassValue<Map<Enum<?>, Object>> FORMS = new ClassValue<>() {
        @Override
        protected Map<Enum<?>, Object> computeValue(Class<?> type) {
            ClassModel model = Property.isPlatformClass(type) ? null : ClassModel.of(type, true);
            Map<Enum<?>, Object> forms = new HashMap<>();
            for (Object each : type.getEnumConstants()) {
                Enum<?> constant = (Enum<?>) each;
                Object form = model != null && model.jsonValue() != null
                        ? model.valueOf(constant)
                        : Jackson.name(annotations(constant));
                forms.put(constant, form != null ? form : constant.name());
            }
            return forms;
        }
    };

    private EnumForms() {}

    /** Its {@code @JsonValue}, else its {@code @JsonProperty}, else its name. */
    public static Object of(Enum<?> constant) {
        return requireNonNull(FORMS.get(constant.getDeclaringClass()).get(constant));
    }

    public static List<String> aliases(Enum<?> constant) {
        return Jackson.aliases(annotations(constant));
    }

    private static List<Annotation> annotations(Enum<?> constant) {
        return List.of(requireNonNull(ReflectionUtils.findField(constant.getDeclaringClass(), constant.name()))
                .getAnnotations());
    }
}
