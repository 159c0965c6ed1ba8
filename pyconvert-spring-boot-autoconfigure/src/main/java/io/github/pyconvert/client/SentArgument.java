package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyView;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.rules.outbound.Hinted;
import java.lang.reflect.Parameter;
import org.jspecify.annotations.Nullable;

/** How one parameter goes to Python. */
record SentArgument(Binding.Argument argument, PyTarget type, String name, boolean view, boolean generic) {

    static SentArgument of(Binding.Argument argument, PyTarget type) {
        Parameter parameter = argument.parameter();
        String name = name(parameter, argument.index());
        boolean generic = type.type().getTypeParameters().length > 0;
        return new SentArgument(argument, type, name, parameter.isAnnotationPresent(PyView.class), generic);
    }

    /** As paths have it. */
    static String name(Parameter parameter, int index) {
        return parameter.isNamePresent() ? parameter.getName() : "args[" + index + "]";
    }

    SendAs.Named form(@Nullable Object value) {
        return new SendAs.Named(
                name, view ? ToPython.view(typed(value)) : typed(Hinted.of(value, argument.hint(), type)));
    }

    private @Nullable Object typed(@Nullable Object value) {
        return generic && value != null ? new SendAs.Typed(value, type) : value;
    }
}
