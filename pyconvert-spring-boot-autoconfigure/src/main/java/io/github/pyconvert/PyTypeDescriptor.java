package io.github.pyconvert;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.Assert;

/** The source type that rules are matched against: a {@link Py} of one Python class. */
public final class PyTypeDescriptor extends TypeDescriptor {

    private static final long serialVersionUID = 1L;

    private final transient PyType pythonType;
    private final transient @Nullable PyContext context;

    public PyTypeDescriptor(PyType pythonType, @Nullable PyContext context) {
        super(ResolvableType.forClass(Py.class), null, null);
        this.pythonType = pythonType;
        this.context = context;
    }

    public PyType getPythonType() {
        return pythonType;
    }

    /** The conversion in progress. There is one in a converter's {@code convert}, and none in its {@code matches}. */
    public PyContext getContext() {
        Assert.state(context != null, "No conversion is in progress");
        return context;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PyTypeDescriptor descriptor && pythonType.equals(descriptor.pythonType);
    }

    @Override
    public int hashCode() {
        return pythonType.hashCode();
    }

    @Override
    public String toString() {
        return pythonType.name();
    }
}
