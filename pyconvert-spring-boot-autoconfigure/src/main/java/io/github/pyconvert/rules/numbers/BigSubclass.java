package io.github.pyconvert.rules.numbers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Calls;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an application's subclass of {@code BigInteger} or {@code BigDecimal}. */
record BigSubclass(PyTarget base, Executable constructor) implements PyConversion {

    static @Nullable PyConversion of(PyTarget target) {
        Class<?> type = target.type();
        Class<?> base = BigInteger.class.isAssignableFrom(type) ? BigInteger.class : BigDecimal.class;
        if (type == base || !base.isAssignableFrom(type)) {
            return null;
        }
        return Stream.of(base, String.class)
                .flatMap(taken -> Calls.creators(type)
                        .filter(each -> each instanceof Constructor
                                && List.of(each.getParameterTypes()).equals(List.of(taken))))
                .findFirst()
                .map(constructor -> new BigSubclass(target.of(base), constructor))
                .orElse(null);
    }

    @Override
    public @Nullable Object convert(Py value, PyContext context) throws ReflectiveOperationException {
        Object number = context.convert(value, base);
        if (number == null) {
            return null;
        }
        try {
            Object made = Calls.create(
                    constructor, constructor.getParameterTypes()[0] == String.class ? number.toString() : number);
            return number.equals(made) ? made : context.decline("its constructor gives another number");
        } catch (InvocationTargetException e) {
            throw context.refusal(context.target() + " rejected it", e.getCause());
        }
    }
}
