package io.github.pyconvert.rules.objects;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Property;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes an object from the whole of a value, as {@code @JsonCreator} and {@code @JsonValue} say. */
record Delegating(Executable creator, PyTarget whole) implements PyConversion {

    static @Nullable Delegating of(PyTarget target) {
        Executable creator = Property.isPlatformClass(target.type())
                ? null
                : ClassModel.of(target).delegating();
        if (creator == null) {
            return null;
        }
        Parameter parameter = creator.getParameters()[0];
        return new Delegating(
                creator,
                target.resolve(parameter.getAnnotatedType(), target.type(), List.of(parameter.getAnnotations())));
    }

    /** Whether the target is made from the whole of such a value, which then is not taken apart. */
    static boolean takes(PyTarget target, Predicate<PyTarget> kind) {
        Delegating delegating = of(target);
        return delegating != null && kind.test(delegating.whole);
    }

    @Override
    public Object convert(Py value, PyContext context) throws ReflectiveOperationException {
        PyContext.Attempt argument = context.attempt(value, whole);
        String refusal = argument.refusal();
        if (refusal != null) {
            return context.decline(refusal);
        }
        try {
            Object made = Calls.create(creator, new Object[] {argument.value()});
            return made != null ? made : context.decline("its creator gave null");
        } catch (InvocationTargetException e) {
            throw Assembly.rejected(e, context);
        }
    }
}
