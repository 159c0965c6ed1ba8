package io.github.pyconvert.rules.numpy;

import static java.util.Map.entry;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.numbers.NumberConversion;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;

/** numpy's scalars. The rules for Python's own numbers take them to every other number type. */
public final class NumpyRules {

    private static final String PY = "_pyconvert.rules.numpy:";

    /** The box of the same width, or for an unsigned type the next wider. Any other integer is a {@code Long}. */
    static final PyReader COUNT = PyReader.of(PY + "time_counts");

    private static final List<Map.Entry<String, Class<?>>> BOXES = List.of(
            entry("int8", Byte.class),
            entry("int16", Short.class),
            entry("int32", Integer.class),
            entry("uint8", Short.class),
            entry("uint16", Integer.class),
            entry("uint64", BigInteger.class),
            entry("ulonglong", BigInteger.class),
            entry("float16", Float.class),
            entry("float32", Float.class),
            entry("complex64", Complex.class));

    private NumpyRules() {}

    public static void addTo(RuleList rules) {
        rules.add("numpy-masked", MissingRules.marker("numpy.ma.core:MaskedConstant"))
                .convert(MissingRules::missing);
        rules.add("numpy-nan", MissingRules.nan("numpy:floating"));
        rules.add("numpy-bool", simpler("numpy:bool_", "as `bool`", PY + "booleans"));
        rules.add(
                "numpy-void",
                simpler("numpy:void", "a structured item as a `dict`; any other as `bytes`", PY + "struct_fields"));
        rules.add("datetime64", MissingRules.marker("numpy:datetime64"))
                .note(
                        "`DateTime64`, in the unit of `@PyUnit` if given; `Year`, `YearMonth`, `LocalDate`, `LocalDateTime`, `Instant`; exact only. `NaT` is missing")
                .convert(new NumpyTime(true, false));
        rules.add("timedelta64", MissingRules.marker("numpy:timedelta64"))
                .note(
                        "`TimeDelta64`, in the unit of `@PyUnit` if given; `Duration`, `Period`, a count in `@DurationUnit`; exact only. `NaT` is missing")
                .convert(new NumpyTime(false, false));
        BOXES.forEach(box -> rules.add("numpy-" + box.getKey(), "numpy:" + box.getKey(), box.getValue(), Object.class)
                .prepare((type, target) -> NumberConversion.of(type, box.getValue(), target.options(), false)));
    }

    /** The rules that cut time off, for {@code lossy}. */
    public static void addLossy(RuleList rules) {
        rules.add("lossy-datetime64", MissingRules.marker("numpy:datetime64"))
                .lossy()
                .convert(new NumpyTime(true, true));
        rules.add("lossy-timedelta64", MissingRules.marker("numpy:timedelta64"))
                .lossy()
                .convert(new NumpyTime(false, true));
    }

    private static PyRule simpler(String from, String description, String reader) {
        return PyRule.from(from)
                .to(Object.class)
                .description(description)
                .when((type, target) -> Conditions.wantsContent(target)
                        || target.untyped() == PyOptions.Untyped.COPY
                        || (target.untyped() != null && !type.isA("numpy:void")))
                .convert(new Handover(PyReader.of(reader)));
    }
}
