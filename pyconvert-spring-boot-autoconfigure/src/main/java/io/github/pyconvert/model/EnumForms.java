package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyName;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Enum constants as Python and Jackson spell them. */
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
                forms.put(constant, form != null && !isRenamed(constant) ? form : pythonName(constant));
            }
            return forms;
        }
    };

    private static final ClassValue<Map<String, String>> RENAMED = new ClassValue<>() {
        @Override
        protected Map<String, String> computeValue(Class<?> type) {
            return Stream.of(type.getDeclaredFields())
                    .filter(field -> field.isEnumConstant() && field.isAnnotationPresent(PyName.class))
                    .collect(Collectors.toMap(
                            Field::getName,
                            field -> field.getAnnotation(PyName.class).value()));
        }
    };

    private EnumForms() {}

    /** Its {@link PyName}, else its name. */
    public static String pythonName(Enum<?> constant) {
        return RENAMED.get(constant.getDeclaringClass()).getOrDefault(constant.name(), constant.name());
    }

    public static boolean isRenamed(Enum<?> constant) {
        return RENAMED.get(constant.getDeclaringClass()).containsKey(constant.name());
    }

    /** Its {@link PyName}, else its {@code @JsonValue}, else its {@code @JsonProperty}, else its name. */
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
