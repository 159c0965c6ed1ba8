package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyView;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Property;
import java.lang.reflect.Parameter;
import java.nio.Buffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one parameter goes to Python. */
record SentArgument(Binding.Argument argument, PyTarget type, String name, boolean view, boolean generic) {

    static SentArgument of(Binding.Argument argument, PyTarget type) {
        Parameter parameter = argument.parameter();
        String name = parameter.isNamePresent() ? parameter.getName() : "args[" + argument.index() + "]";
        boolean generic = type.type().getTypeParameters().length > 0;
        return new SentArgument(argument, type, name, parameter.isAnnotationPresent(PyView.class), generic);
    }

    ToPython form(@Nullable Object value) {
        Object content =
                value instanceof Optional<?> optional && !argument.bulkForm().isEmpty() ? optional.orElse(null) : value;
        return new SendAs.Named(name, content == null ? null : view ? ToPython.view(typed(content)) : bulk(content));
    }

    private Object bulk(Object value) {
        boolean inPython = value instanceof Py || value instanceof PyWrapper;
        if (argument.bulkForm().equals("ndarray")
                && !inPython
                && (value.getClass().isArray() || value instanceof Collection || value instanceof Buffer)) {
            return ToPython.ndarray(value);
        } else if (argument.bulkForm().equals("frame") && !inPython) {
            return frame(value);
        }
        return typed(value);
    }

    private Object frame(Object value) {
        if (value instanceof Object[] rows) {
            return new SendAs.DataFrame(Arrays.asList(rows), rows.getClass().getComponentType());
        } else if (value instanceof Iterable<?> rows) {
            Class<?> row = type.argument(Iterable.class, 0).type();
            return new SendAs.DataFrame(rows, row.isRecord() || Property.isBean(row) ? row : null);
        }
        return value instanceof ToPython ? value : ToPython.call("pandas:DataFrame", ToPython.copy(value));
    }

    private Object typed(Object value) {
        return generic ? new SendAs.Typed(value, type) : value;
    }
}
