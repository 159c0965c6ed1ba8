package io.github.pyconvert.constraints;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Property;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Finds a target's constraints, and starts a validator only for a target that has some. */
public final class Constraints {

    private static final List<String> DESCRIPTORS =
            List.of("Ljakarta/validation/constraints/", "Lorg/hibernate/validator/constraints/");

    private final boolean hasApi;
    private final boolean hasProvider;
    private final Supplier<Validators> validators;
    private final Set<Class<?>> inspected = ConcurrentHashMap.newKeySet();

    /** The bean factory wires an application's own constraint validators. */
    public Constraints(AutowireCapableBeanFactory beans, ClassLoader loader) {
        this.hasApi = ClassUtils.isPresent("jakarta.validation.Validator", loader);
        this.hasProvider =
                hasApi && loader.getResource("META-INF/services/jakarta.validation.spi.ValidationProvider") != null;
        this.validators = SingletonSupplier.of(() -> new Validators(beans))::obtain;
    }

    /**
     * The check for a converted value, or {@code null} if there is nothing to check.
     *
     * @throws IllegalStateException if the target has constraints that cannot be checked
     */
    public @Nullable Check checkFor(PyTarget target) {
        List<Annotation> own = ConstraintAnnotations.among(target.annotations());
        boolean constrainedClass = ConstraintAnnotations.isConstrained(target.type());
        if (own.isEmpty() && !constrainedClass) {
            return null;
        } else if (!hasProvider) {
            throw noValidator(target.toString());
        }
        return validators.get().check(target.type(), own, constrainedClass);
    }

    /** Throws if a class has constraints whose own classes are absent, which only its class file still tells. */
    public void requireVisible(Class<?> declaring) {
        if (hasApi || Property.isPlatformClass(declaring) || inspected.contains(declaring)) {
            return;
        }
        try (InputStream file = declaring.getResourceAsStream(ClassUtils.getClassFileName(declaring))) {
            if (file != null
                    && DESCRIPTORS.stream()
                            .anyMatch(new String(file.readAllBytes(), StandardCharsets.ISO_8859_1)::contains)) {
                throw noValidator(declaring.getName());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        inspected.add(declaring);
    }

    private static IllegalStateException noValidator(String target) {
        return new IllegalStateException(target
                + " has constraints, but there is no validator on the class path. Add spring-boot-starter-validation");
    }

    @FunctionalInterface
    public interface Check {

        /**
         * The violations, with paths relative to the value.
         *
         * @param withParts false if the value's parts were converted, and so checked, by targets of their own
         */
        List<PyConversionException.Problem> violations(@Nullable Object value, boolean withParts);
    }
}
