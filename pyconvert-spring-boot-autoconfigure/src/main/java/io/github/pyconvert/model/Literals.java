package io.github.pyconvert.model;

import io.github.pyconvert.Literal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Checks {@link Literal}. */
public final class Literals {

    private Literals() {}

    /** Whether a converted value is one of those listed, or is absent where it may be. */
    public static boolean allows(Literal literal, @Nullable Object converted, boolean nullable) {
        Object value = Optionals.unwrap(converted);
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

    private static boolean sameNumber(String a, String b) {
        try {
            return new BigDecimal(a).compareTo(new BigDecimal(b)) == 0;
        } catch (NumberFormatException e) {
            return false;
        }
    }
}
