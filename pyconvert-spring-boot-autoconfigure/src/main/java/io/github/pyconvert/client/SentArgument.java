package io.github.pyconvert.client;

import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyView;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.rules.outbound.Hinted;
import java.lang.reflect.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * How one parameter goes to Python.
 *
 * @param omissible whether it is a keyword that is left out if it has no value
 */
record SentArgument(
        Binding.Argument argument,
        PyTarget type,
        String name,
        boolean view,
        boolean tuple,
        boolean generic,
        boolean omissible) {

    static SentArgument of(Binding.Argument argument, PyTarget type) {
        Parameter parameter = argument.parameter();
        return new SentArgument(
                argument,
                type,
                name(parameter, argument.index()),
                parameter.isAnnotationPresent(PyView.class),
                parameter.isAnnotationPresent(PyTuple.class),
                type.type().getTypeParameters().length > 0,
                parameter.isAnnotationPresent(PyKeyword.class)
                        && Optionals.isOptional(type)
                        && type.options().defaultsLevel() > 1);
    }

    /** As paths have it. */
    static String name(Parameter parameter, int index) {
        return parameter.isNamePresent() ? parameter.getName() : "args[" + index + "]";
    }

    SendAs.Named form(@Nullable Object value) {
        if (omissible && isEmpty(value)) {
            return new SendAs.Named(name, SendAs.plainCall(Binding.LEFT_OUT));
        }
        return new SendAs.Named(
                name,
                view
                        ? ToPython.view(typed(value))
                        : typed(
                                tuple
                                        ? Hinted.tuple(value, argument.hint(), type)
                                        : Hinted.of(value, argument.hint(), type)));
    }

    /** A holder that can tell {@code null} from no value keeps that apart. */
    private boolean isEmpty(@Nullable Object holder) {
        return (holder != null && Optionals.mayBeUndefined(type.type()))
                ? Optionals.isUndefined(holder)
                : Optionals.unwrap(holder) == null;
    }

    private @Nullable Object typed(@Nullable Object value) {
        return generic && value != null ? new SendAs.Typed(value, type) : value;
    }
}
