package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyType;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.EnumForms;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.runtime.JepObjects;
import io.github.pyconvert.value.Missing;
import io.github.pyconvert.value.NamedTuple;
import io.github.pyconvert.value.Range;
import io.github.pyconvert.value.Tuple;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.apache.commons.numbers.fraction.Fraction;

/** Immutable values, which convert in either arguments mode. */
public final class ValueRules {

    private static final String PY = "_pyconvert.rules.outbound.values:";

    private ValueRules() {}

    public static void addTo(RuleList rules) {
        rules.add("from-wrapper", PyWrapper.class, "the Python object itself")
                .order(PyRule.DEFAULT_ORDER - 1)
                .convert((value, context) -> value.py());
        rules.add("from-jep", JepObjects.handleType(), "the Python object itself")
                .convert((value, context) -> new SendAs.Foreign(value));
        rules.add("from-py-exception", PyException.class, "the Python object itself, if it was kept")
                .convert((value, context) -> value.getException() != null ? value.getException() : context.decline());
        rules.add("from-py-type", PyType.class, "the class")
                .convert((value, context) -> SendAs.plainCall(PY + "find_class", value.name()));
        rules.add("from-missing", Missing.class, "`None`").convert((value, context) -> null);
        PyOutboundRule.Conversion<Object> content = (value, context) -> Optionals.unwrap(value);
        rules.add("from-optional", Optional.class, "its value, or `None`").convert(content::convert);
        rules.add("from-optional-int", OptionalInt.class, "`int` or `None`").convert(content::convert);
        rules.add("from-optional-long", OptionalLong.class, "`int` or `None`").convert(content::convert);
        rules.add("from-optional-double", OptionalDouble.class, "`float` or `None`")
                .convert(content::convert);
        rules.add("from-boolean", Boolean.class, "`bool`").convert((value, context) -> value);
        rules.add("from-byte", Byte.class, "`int`").convert((value, context) -> value);
        rules.add("from-short", Short.class, "`int`").convert((value, context) -> value);
        rules.add("from-integer", Integer.class, "`int`").convert((value, context) -> value);
        rules.add("from-long", Long.class, "`int`").convert((value, context) -> value);
        rules.add("from-big-integer", BigInteger.class, "`int`").convert((value, context) -> value);
        rules.add("from-float", Float.class, "`float`").convert((value, context) -> value);
        rules.add("from-double", Double.class, "`float`").convert((value, context) -> value);
        rules.add("from-string", String.class, "`str`").convert((value, context) -> value);
        rules.add("from-character", Character.class, "`str`")
                .convert((value, context) -> new SendAs.Plain(value.toString()));
        rules.add("from-enum", Enum.class, "its name, or what Jackson writes if its annotations decide")
                .convert((value, context) -> context.options().jacksonAnnotations()
                        ? EnumForms.of(value)
                        : new SendAs.Plain(EnumForms.pythonName(value)));
        rules.add("from-big-fraction", BigFraction.class, "`Fraction`")
                .convert((value, context) ->
                        SendAs.plainCall("fractions:Fraction", value.getNumerator(), value.getDenominator()));
        rules.add("from-fraction", Fraction.class, "`Fraction`")
                .convert((value, context) ->
                        SendAs.plainCall("fractions:Fraction", value.getNumerator(), value.getDenominator()));
        rules.add("from-complex", Complex.class, "`complex`")
                .convert((value, context) ->
                        SendAs.plainCall("builtins:complex", value.getReal(), value.getImaginary()));
        rules.add("from-big-decimal", BigDecimal.class, "`Decimal`, scale kept")
                .convert((value, context) -> SendAs.plainCall("decimal:Decimal", value.toString()));
        rules.add("from-uuid", UUID.class, "`UUID`")
                .convert((value, context) -> SendAs.plainCall("uuid:UUID", value.toString()));
        rules.add("from-path", Path.class, "`Path`").convert(ValueRules::path);
        rules.add("from-named-tuple", NamedTuple.class, "a named tuple")
                .convert((value, context) -> ToPython.call(
                        PY + "named_tuple",
                        new SendAs.Plain(value.names()),
                        ToPython.tuple(value.subList(0, value.size()))));
        rules.add("from-tuple", Tuple.class, "`tuple`").convert((value, context) -> ToPython.tuple(value));
        rules.add("from-entry", Map.Entry.class, "`tuple`")
                .convert((value, context) -> ToPython.tuple(Arrays.asList(value.getKey(), value.getValue())));
        rules.add("from-range", Range.class, "`range`")
                .convert((value, context) ->
                        SendAs.plainCall("builtins:range", value.start(), value.stop(), value.step()));
    }

    private static Object path(Path value, Context context) {
        if (!value.getFileSystem().equals(FileSystems.getDefault())) {
            throw context.refusal("it is not on the default file system");
        }
        return SendAs.plainCall("pathlib:Path", value.toString());
    }
}
