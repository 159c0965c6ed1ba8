package io.github.pyconvert.rules.outbound;

import static java.util.Map.entry;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyType;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Optionals;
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
import java.util.List;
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

    private ValueRules() {}

    public static List<Map.Entry<String, PyOutboundRule>> all() {
        return List.of(
                entry(
                        "from-wrapper",
                        PyOutboundRule.from(PyWrapper.class)
                                .order(PyRule.DEFAULT_ORDER - 1)
                                .description("the Python object itself")
                                .convert((value, context) -> value.py())),
                entry(
                        "from-jep",
                        PyOutboundRule.from(JepObjects.handleType())
                                .description("the Python object itself")
                                .convert((value, context) -> new SendAs.Foreign(value))),
                entry(
                        "from-py-exception",
                        PyOutboundRule.from(PyException.class)
                                .description("the Python object itself, if it was kept")
                                .convert((value, context) ->
                                        value.getException() != null ? value.getException() : context.decline())),
                entry(
                        "from-py-type",
                        PyOutboundRule.from(PyType.class)
                                .description("the class")
                                .convert((value, context) -> Calls.plain("_pyconvert.names:load", value.name()))),
                entry(
                        "from-missing",
                        PyOutboundRule.from(Missing.class).description("`None`").convert((value, context) -> null)),
                entry(
                        "from-optional",
                        PyOutboundRule.from(Optional.class)
                                .description("its value, or `None`")
                                .convert((value, context) -> Optionals.unwrap(value))),
                entry(
                        "from-optional-int",
                        PyOutboundRule.from(OptionalInt.class)
                                .description("`int` or `None`")
                                .convert((value, context) -> Optionals.unwrap(value))),
                entry(
                        "from-optional-long",
                        PyOutboundRule.from(OptionalLong.class)
                                .description("`int` or `None`")
                                .convert((value, context) -> Optionals.unwrap(value))),
                entry(
                        "from-optional-double",
                        PyOutboundRule.from(OptionalDouble.class)
                                .description("`float` or `None`")
                                .convert((value, context) -> Optionals.unwrap(value))),
                entry("from-boolean", same(Boolean.class, "`bool`")),
                entry("from-byte", same(Byte.class, "`int`")),
                entry("from-short", same(Short.class, "`int`")),
                entry("from-integer", same(Integer.class, "`int`")),
                entry("from-long", same(Long.class, "`int`")),
                entry("from-big-integer", same(BigInteger.class, "`int`")),
                entry("from-float", same(Float.class, "`float`")),
                entry("from-double", same(Double.class, "`float`")),
                entry("from-string", same(String.class, "`str`")),
                entry(
                        "from-character",
                        PyOutboundRule.from(Character.class)
                                .description("`str`")
                                .convert((value, context) -> new SendAs.Plain(value.toString()))),
                entry(
                        "from-enum",
                        PyOutboundRule.from(Enum.class)
                                .description("its name")
                                .convert((value, context) -> new SendAs.Plain(value.name()))),
                entry(
                        "from-big-fraction",
                        PyOutboundRule.from(BigFraction.class)
                                .description("`Fraction`")
                                .convert((value, context) -> Calls.plain(
                                        "fractions:Fraction", value.getNumerator(), value.getDenominator()))),
                entry(
                        "from-fraction",
                        PyOutboundRule.from(Fraction.class)
                                .description("`Fraction`")
                                .convert((value, context) -> Calls.plain(
                                        "fractions:Fraction", value.getNumerator(), value.getDenominator()))),
                entry(
                        "from-complex",
                        PyOutboundRule.from(Complex.class)
                                .description("`complex`")
                                .convert((value, context) ->
                                        Calls.plain("builtins:complex", value.getReal(), value.getImaginary()))),
                entry(
                        "from-big-decimal",
                        PyOutboundRule.from(BigDecimal.class)
                                .description("`Decimal`, scale kept")
                                .convert((value, context) -> Calls.plain("decimal:Decimal", value.toString()))),
                entry(
                        "from-uuid",
                        PyOutboundRule.from(UUID.class)
                                .description("`UUID`")
                                .convert((value, context) -> Calls.plain("uuid:UUID", value.toString()))),
                entry(
                        "from-path",
                        PyOutboundRule.from(Path.class).description("`Path`").convert(ValueRules::path)),
                entry(
                        "from-named-tuple",
                        PyOutboundRule.from(NamedTuple.class)
                                .description("a named tuple")
                                .convert((value, context) -> ToPython.call(
                                        "_pyconvert.build:named_tuple",
                                        new SendAs.Plain(value.names()),
                                        ToPython.tuple(value.subList(0, value.size()))))),
                entry(
                        "from-tuple",
                        PyOutboundRule.from(Tuple.class)
                                .description("`tuple`")
                                .convert((value, context) -> ToPython.tuple(value))),
                entry(
                        "from-entry",
                        PyOutboundRule.from(Map.Entry.class)
                                .description("`tuple`")
                                .convert((value, context) ->
                                        ToPython.tuple(Arrays.asList(value.getKey(), value.getValue())))),
                entry(
                        "from-range",
                        PyOutboundRule.from(Range.class)
                                .description("`range`")
                                .convert((value, context) ->
                                        Calls.plain("builtins:range", value.start(), value.stop(), value.step()))));
    }

    private static PyOutboundRule same(Class<?> scalar, String description) {
        return PyOutboundRule.from(scalar).description(description).convert((value, context) -> value);
    }

    private static Object path(Path value, PyOutboundRule.Context context) {
        if (!value.getFileSystem().equals(FileSystems.getDefault())) {
            throw context.refusal("it is not on the default file system");
        }
        return Calls.plain("pathlib:Path", value.toString());
    }
}
