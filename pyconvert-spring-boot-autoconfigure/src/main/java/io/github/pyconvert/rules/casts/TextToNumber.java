package io.github.pyconvert.rules.casts;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.rules.numbers.NumberRules;
import java.math.BigDecimal;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Has Python read text as the kind of number that the target is, and converts that number. */
record TextToNumber(PyReader parser, String example) implements PyConversion {

    private static final String PY = "_pyconvert.rules.casts.text_to_number:";

    private static final TextToNumber WHOLE = by(PY + "ints", "a whole number such as 1500 or -7");
    private static final TextToNumber REAL = by(PY + "floats", "a number such as 1500.25 or 1.5e3");
    private static final Map<Class<?>, TextToNumber> OTHERS = Map.of(
            Double.class, REAL,
            Float.class, REAL,
            Number.class, by(PY + "ints_or_floats", REAL.example),
            BigDecimal.class, by(PY + "decimals", REAL.example),
            BigFraction.class, by(PY + "fractions", "a fraction such as 3/4 or 0.75"),
            Complex.class, by(PY + "complexes", "a complex number such as 1+2j"));

    static @Nullable PyConversion of(PyTarget target) {
        return NumberRules.isNumber(target) ? OTHERS.getOrDefault(target.boxedType(), WHOLE) : null;
    }

    private static TextToNumber by(String function, String example) {
        return new TextToNumber(PyReader.of(function), example);
    }

    @Override
    public @Nullable Object convert(Py value, PyContext context) {
        PyParts parsed = context.read(value, parser);
        if (!parsed.has(0)) {
            return context.decline(
                    Boolean.TRUE.equals(parsed.scalar(1))
                            ? "it is too long or too large to be a number"
                            : "expected " + example);
        }
        // Plain, so that "nan" is a number even where a NaN would count as missing.
        PyTarget target = context.target();
        PyContext.Attempt number = context.attempt(parsed.get(0), target.of(target.boxedType()));
        String refusal = number.refusal();
        return refusal == null ? number.value() : context.decline(refusal);
    }
}
