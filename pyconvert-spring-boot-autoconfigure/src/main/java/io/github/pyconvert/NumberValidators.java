package io.github.pyconvert;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.numbers.ExactNumbers;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The validators of {@link Finite} and {@link MultipleOf}. They are public only because a provider instantiates them. */
final class NumberValidators {

    private NumberValidators() {}

    public static final class FiniteNumber implements ConstraintValidator<Finite, Number> {

        @Override
        public boolean isValid(@Nullable Number value, ConstraintValidatorContext context) {
            return !(value instanceof Double || value instanceof Float) || Double.isFinite(value.doubleValue());
        }
    }

    public static final class FiniteComplex implements ConstraintValidator<Finite, Complex> {

        @Override
        public boolean isValid(@Nullable Complex value, ConstraintValidatorContext context) {
            return value == null || value.isFinite();
        }
    }

    public static final class Multiple implements ConstraintValidator<MultipleOf, Number> {

        private static final ExactNumbers TO_DECIMAL = requireNonNull(ExactNumbers.to(BigDecimal.class, true, false));

        private BigDecimal step = BigDecimal.ONE;

        @Override
        public void initialize(MultipleOf constraint) {
            step = new BigDecimal(constraint.value());
            Assert.isTrue(step.signum() > 0, "@MultipleOf needs a positive number");
        }

        @Override
        public boolean isValid(@Nullable Number value, ConstraintValidatorContext context) {
            if (value == null) {
                return true;
            }
            if (!(TO_DECIMAL.convert(ExactNumbers.isSource(value) ? value : (Object) value.longValue())
                    instanceof BigDecimal decimal)) {
                return false;
            }
            // By modular arithmetic, since dividing 1E+999999999 would write out all its digits.
            BigInteger divisor = step.unscaledValue();
            long shift = (long) step.scale() - decimal.scale();
            if (shift < 0) {
                return decimal.signum() == 0
                        || (-shift <= decimal.precision()
                                && decimal.unscaledValue()
                                                .mod(divisor.multiply(BigInteger.TEN.pow((int) -shift)))
                                                .signum()
                                        == 0);
            }
            return decimal.unscaledValue()
                            .multiply(BigInteger.TEN.modPow(BigInteger.valueOf(shift), divisor))
                            .mod(divisor)
                            .signum()
                    == 0;
        }
    }
}
