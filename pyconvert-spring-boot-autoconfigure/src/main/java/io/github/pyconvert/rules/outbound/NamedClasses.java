package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.EnumForms;
import io.github.pyconvert.outbound.OutboundSettings;
import io.github.pyconvert.rules.support.RuleList;

/** Records, enum constants and classes that {@link PyClass} ties to a class of Python's. */
public final class NamedClasses {

    private static final String PY = "_pyconvert.rules.outbound.named_classes:";

    private static final ClassValue<String> NAMES = new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
            PyClass named = type.getAnnotation(PyClass.class);
            return named != null ? named.value() : "";
        }
    };

    private NamedClasses() {}

    /** These go before the rules that would send the same values as data. A frame's cells stay data. */
    public static void addTo(RuleList rules) {
        rules.add("named-record", Record.class, "with `@PyClass`: an instance of that class")
                .when((type, mode) -> isNamed(type))
                .convert((value, context) -> OutboundSettings.isCell(context)
                        ? context.decline()
                        : ToPython.call(
                                PY + "record",
                                NAMES.get(value.getClass()),
                                new SendAs.InMode(PyOptions.Arguments.DATA, ToPython.dict(value))));
        rules.add("named-enum", Enum.class, "with `@PyClass`: the member of that class")
                .when((type, mode) -> isNamed(type.isEnum() ? type : type.getSuperclass()))
                .convert((value, context) -> OutboundSettings.isCell(context)
                        ? context.decline()
                        : SendAs.plainCall(
                                PY + "member", NAMES.get(value.getDeclaringClass()), EnumForms.pythonName(value)));
        rules.add("named-class", Class.class, "with `@PyClass`: that class")
                .convert((value, context) ->
                        isNamed(value) ? SendAs.plainCall(PY + "load", NAMES.get(value)) : context.decline());
    }

    static boolean isNamed(Class<?> type) {
        return !NAMES.get(type).isEmpty();
    }
}
