package io.github.pyconvert.model;

import io.github.pyconvert.Literal;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Checks {@link Literal}. */
public final class Literals {

    private Literals() {}

    /** Whether a converted value is one of those listed, or is absent where it may be. */
    public static boolean allows(Literal literal, @Nullable Object converted, boolean nullable) {
        Object value = unwrap(converted);
        if (value == null) {
            return nullable || converted != null;
        }
        String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
        for (String allowed : literal.value()) {
            if (allowed.equals(text) || (value instanceof Number && sameNumber(allowed, text))) {
                return true;
            }
        }
        return false;
    }

    public static String expectation(Literal literal) {
        return "not one of " + Arrays.toString(literal.value());
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof OptionalInt optional) {
            return optional.isPresent() ? optional.getAsInt() : null;
        } else if (value instanceof OptionalLong optional) {
            return optional.isPresent() ? optional.getAsLong() : null;
        } else if (value instanceof OptionalDouble optional) {
            return optional.isPresent() ? optional.getAsDouble() : null;
        }
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    private static boolean sameNumber(String a, String b) {
        try {
            return new BigDecimal(a).compareTo(new BigDecimal(b)) == 0;
        } catch (NumberFormatException e) {
            return false;
        }
    }
}
