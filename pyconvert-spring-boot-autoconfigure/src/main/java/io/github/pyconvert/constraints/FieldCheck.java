package io.github.pyconvert.constraints;

import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorFactory;
import jakarta.validation.ValidatorFactory;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One constraint on one type. A call of the provider costs many times what its verdict does, so for a standard constraint
 * the provider's own validators are asked first. Only a value that they do not pass goes the long way, for its message.
 */
final class FieldCheck {

    private static final List<String> STANDARD =
            List.of("jakarta.validation.constraints", "org.hibernate.validator.constraints", "io.github.pyconvert");

    final Class<?> holder;

    /** Empty if there is no short way. */
    private final ConstraintValidator<?, @Nullable Object>[] validators;

    @SuppressWarnings("unchecked")
    FieldCheck(ValidatorFactory factory, Class<?> type, Annotation constraint) {
        this.holder = Holders.define(type, constraint);
        // A provider takes the value out of an optional before a validator sees it.
        boolean plain = type.isPrimitive()
                || type.isArray()
                || (type.getName().startsWith("java.") && !type.getName().startsWith("java.util.Optional"));
        Recording made = new Recording(factory.getConstraintValidatorFactory());
        if (plain && STANDARD.contains(constraint.annotationType().getPackageName())) {
            try {
                factory.usingContext()
                        .constraintValidatorFactory(made)
                        .getValidator()
                        .validateValue(holder, Holders.FIELD, null);
            } catch (RuntimeException reportedTheLongWay) {
                made.instances.clear();
            }
        }
        this.validators =
                (ConstraintValidator<?, @Nullable Object>[]) made.instances.toArray(new ConstraintValidator<?, ?>[0]);
    }

    @SuppressWarnings("NullAway") // One that needs a context fails, and gets one the long way.
    boolean surelyPasses(@Nullable Object value) {
        try {
            for (ConstraintValidator<?, @Nullable Object> validator : validators) {
                if (!validator.isValid(value, null)) {
                    return false;
                }
            }
            return validators.length > 0;
        } catch (RuntimeException e) {
            return false;
        }
    }

    /** The provider initialises each validator that it gets from here. */
    private static final class Recording implements ConstraintValidatorFactory {

        private final ConstraintValidatorFactory usual;
        final List<ConstraintValidator<?, ?>> instances = new ArrayList<>();

        Recording(ConstraintValidatorFactory usual) {
            this.usual = usual;
        }

        @Override
        public <T extends ConstraintValidator<?, ?>> T getInstance(Class<T> key) {
            T validator = usual.getInstance(key);
            instances.add(validator);
            return validator;
        }

        @Override
        public void releaseInstance(ConstraintValidator<?, ?> instance) {
            // It is still in use here.
        }
    }
}
