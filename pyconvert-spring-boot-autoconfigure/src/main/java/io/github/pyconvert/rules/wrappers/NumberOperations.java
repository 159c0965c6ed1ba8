package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.Callback;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** What the wrapper of a {@code Number} can ask. Its family is told from its methods and its text. */
final class NumberOperations {

    private static final String PY = "_pyconvert.rules.wrappers.numeric:";

    private static final Pattern WHOLE = Pattern.compile("-?\\d+");

    private NumberOperations() {}

    static String base(Number number) {
        if (parts(number, "getNumerator", "getDenominator") != null) {
            return PY + "JavaRational";
        } else if (parts(number, "getReal", "getImaginary") != null) {
            return PY + "JavaComplex";
        }
        return WHOLE.matcher(number.toString()).matches() ? PY + "JavaIntegral" : PY + "JavaReal";
    }

    static @Nullable Object perform(Object self, Callback call) throws Throwable {
        if (!call.operation().equals("value")) {
            return ObjectOperations.perform(self, call);
        }
        Number number = (Number) self;
        Object[] ratio = parts(number, "getNumerator", "getDenominator");
        Object[] complex = parts(number, "getReal", "getImaginary");
        if (ratio != null) {
            return ToPython.call("fractions:Fraction", ratio);
        } else if (complex != null) {
            return ToPython.call("builtins:complex", complex);
        }
        // The text, because longValue() would wrap an unsigned or a very large number around.
        String text = number.toString();
        return new SendAs.Plain(WHOLE.matcher(text).matches() ? new BigInteger(text) : (Object) number.doubleValue());
    }

    private static Object @Nullable [] parts(Number number, String... getters) {
        Members members = Members.of(number.getClass());
        Object[] parts = Arrays.stream(getters)
                .flatMap(getter -> members.methods(getter).stream().filter(method -> method.getParameterCount() == 0))
                .map(method -> ReflectionUtils.invokeMethod(method, number))
                .toArray();
        return parts.length == getters.length ? parts : null;
    }
}
