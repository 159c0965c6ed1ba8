package io.github.pyconvert.rules.enums;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.EnumForms;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.rules.numbers.NumberKind;
import io.github.pyconvert.rules.numbers.NumberReaders;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.support.Scalars;
import java.math.BigInteger;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.util.StringUtils;

/** Enums and flags. */
public final class EnumRules {

    private static final PyReader NAME = PyReader.of("_pyconvert.rules.enums:member_names");
    private static final String UNNAMED = "one of its bits has no name";

    /** Its enums have no common base, only this attribute. */
    private static final String PYBIND = "__entries";

    private EnumRules() {}

    public static void addTo(RuleList rules) {
        rules.add("enum", "enum:Enum", Enum.class)
                .note("by name: exact, then ignoring case")
                .prepare((type, target) -> target.type().isEnum() ? byMemberName(new Constants(target)) : null);
        rules.add("enum-name", "enum:Enum", String.class, Object.class)
                .note("the member's name, in `copy` mode")
                .when(Conditions.inMode(PyOptions.Untyped.COPY))
                .convert(EnumRules::name);
        rules.add("pybind-enum", PYBIND, Enum.class)
                .note("an enum of pybind11, as `enum`")
                .prepare((type, target) -> target.type().isEnum() ? byMemberName(new Constants(target)) : null);
        rules.add("pybind-enum-name", PYBIND, String.class, Object.class)
                .note("as `enum-name`")
                .when(Conditions.inMode(PyOptions.Untyped.COPY))
                .convert(EnumRules::name);
        rules.add("flag", "enum:Flag", EnumSet.class, Set.class)
                .note("by member names")
                .prepare((type, target) -> enumSet(target, EnumRules::addNamed));
        rules.add("enum-value", "enum:Enum", Object.class)
                .note("the member's value converts")
                .when((type, target) -> Conditions.wantsContent(target)
                        && !(type.isA("enum:Flag") && Set.class.isAssignableFrom(target.type())))
                .convert(new Handover(PyReader.attributes("value")));
        rules.add("int-to-enum-set", "numbers:Integral", EnumSet.class)
                .note("bit n is ordinal n")
                .when((type, target) -> NumberKind.of(type) == NumberKind.INTEGRAL && !type.isA("enum:Flag"))
                .prepare((type, target) -> enumSet(target, EnumRules::addBits));
        rules.add("str-to-enum", "builtins:str", Enum.class)
                .note("by name: exact, then ignoring case")
                .when((type, target) ->
                        target.type().isEnum() && !type.isA("enum:Enum") && !JacksonWork.decides(target))
                .prepare((type, target) -> new StrToEnum(new Constants(target)));
        rules.add("json-value-to-enum", "numbers:Number", Enum.class)
                .order(PyRule.CAST_ORDER)
                .note("the constant with that `@JsonValue`")
                .when((type, target) -> target.type().isEnum())
                .prepare((type, target) -> byValue(target));
    }

    private static Object name(Py value, PyContext context) {
        PyParts name = context.read(value, NAME);
        return name.has(0) ? name.getString(0) : context.decline(UNNAMED);
    }

    private static PyConversion byMemberName(Constants constants) {
        PyConversion conversion = (value, context) -> {
            PyParts name = context.read(value, NAME);
            return name.has(0) ? constant(constants, name.getString(0), context) : context.decline(UNNAMED);
        };
        return new Recipe.With(
                conversion,
                new Recipe.OfScalar(NAME, name -> name instanceof String text ? constants.find(text) : null));
    }

    private static @Nullable PyConversion byValue(PyTarget target) {
        Map<Object, Enum<?>> byValue = new LinkedHashMap<>();
        new Constants(target).all.forEach(constant -> byValue.putIfAbsent(EnumForms.of(constant), constant));
        byValue.keySet().removeIf(String.class::isInstance);
        if (byValue.isEmpty()) {
            return null;
        }
        PyTarget held = target.of(byValue.keySet().iterator().next().getClass());
        return (value, context) -> {
            Enum<?> constant = byValue.get(context.attempt(value, held).value());
            return constant != null ? constant : context.decline("not one of " + byValue.keySet());
        };
    }

    private static Object constant(Constants constants, String name, PyContext context) {
        Enum<?> constant = constants.find(name);
        return constant != null ? constant : context.decline(constants.whyNot(name));
    }

    private static @Nullable PyConversion enumSet(PyTarget target, Filler filler) {
        Class<?> element = target.argument(Iterable.class, 0).type();
        if (!element.isEnum()) {
            return null;
        }
        Constants constants = new Constants(target.of(element));
        return (value, context) -> {
            Collection<Object> set = CollectionFactory.createCollection(EnumSet.class, element, 0);
            String problem = filler.fill(value, context, constants, set);
            return problem == null ? set : context.decline(problem);
        };
    }

    private static @Nullable String addNamed(Py value, PyContext context, Constants constants, Collection<Object> set) {
        PyParts names = context.read(value, NAME);
        if (!names.has(0)) {
            return UNNAMED;
        }
        for (String name : StringUtils.tokenizeToStringArray(names.getString(0), "|")) {
            Enum<?> constant = constants.find(name);
            if (constant == null) {
                return name + " is " + constants.whyNot(name);
            }
            set.add(constant);
        }
        return null;
    }

    private static @Nullable String addBits(Py value, PyContext context, Constants constants, Collection<Object> set) {
        BigInteger bits = ExactNumbers.big(Scalars.read(value, context, NumberReaders.INTEGERS));
        if (bits.signum() < 0 || bits.bitLength() > constants.all.size()) {
            return "it has a bit beyond the " + constants.all.size() + " constants";
        }
        IntStream.range(0, bits.bitLength()).filter(bits::testBit).forEach(bit -> set.add(constants.all.get(bit)));
        return null;
    }

    @FunctionalInterface
    private interface Filler {

        /** Returns why the set cannot be filled, or {@code null}. */
        @Nullable
        String fill(Py value, PyContext context, Constants constants, Collection<Object> set);
    }

    private record StrToEnum(Constants constants) implements PyConversion {

        @Override
        public Object convert(Py value, PyContext context) {
            return constant(constants, Scalars.string(value, context), context);
        }

        @Override
        public @Nullable Object shortcut(Object scalar) {
            return constants.find((String) scalar);
        }
    }
}
