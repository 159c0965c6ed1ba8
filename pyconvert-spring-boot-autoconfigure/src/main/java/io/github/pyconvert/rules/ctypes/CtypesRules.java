package io.github.pyconvert.rules.ctypes;

import com.sun.jna.Pointer;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.rules.numbers.NumberRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.view.memory.MemoryView;
import java.nio.Buffer;
import java.util.List;

/** ctypes values and pointers. Its arrays are buffers. */
public final class CtypesRules {

    private static final String PY = "_pyconvert.rules.ctypes:";

    private static final PyReader ADDRESS = PyReader.of(PY + "addresses");
    private static final PyConversion TEXT = new Handover(PyReader.of(PY + "pointed_text"));

    /** The {@code value} of these is an address or follows one, or needs a rule of its own. That of a long double is rounded. */
    private static final List<String> NOT_VALUES =
            List.of("ctypes:c_void_p", "ctypes:c_char_p", "ctypes:c_wchar_p", "ctypes:py_object", "ctypes:c_char");

    private CtypesRules() {}

    public static void addTo(RuleList rules) {
        rules.add("ctypes-value", content("_ctypes:_SimpleCData"))
                .note("a number, `c_bool` or `c_wchar`, as its value")
                .when((type, target) -> NOT_VALUES.stream().noneMatch(type::isA)
                        && !type.simpleName().equals("c_longdouble"))
                .convert(new Handover(PyReader.attributes("value")));
        rules.add("ctypes-char", content("ctypes:c_char"))
                .note("a `byte` bit for bit, a wider number unsigned, a `char` if ASCII")
                .prepare((type, target) -> new Handover(PyReader.of(
                        PY + "characters",
                        target.boxedType() == Byte.class ? "byte" : NumberRules.isNumber(target) ? "number" : "text")));
        rules.add("c-void-p", pointer("ctypes:c_void_p"));
        rules.add("c-char-p", pointer("ctypes:c_char_p"));
        rules.add("c-wchar-p", pointer("ctypes:c_wchar_p"));
        rules.add("ctypes-pointer", pointer("_ctypes:_Pointer"));
        rules.add("c-char-p-to-string", "ctypes:c_char_p", String.class)
                .note("as strict UTF-8")
                .convert(TEXT);
        rules.add("c-char-p-to-bytes", "ctypes:c_char_p", byte[].class).convert(TEXT);
        rules.add("c-wchar-p-to-string", "ctypes:c_wchar_p", String.class).convert(TEXT);
    }

    private static PyRuleBuilder content(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .when((type, target) ->
                        Conditions.wantsContent(target) && !Buffer.class.isAssignableFrom(target.type()));
    }

    private static PyRule pointer(String from) {
        return PyRule.from(from)
                .to(Pointer.class)
                .description("`null` for NULL")
                .convert((value, context) -> {
                    long address = context.read(value, ADDRESS).getLong(0);
                    return address == 0 ? null : MemoryView.pointer(context.keep(value), address);
                });
    }
}
