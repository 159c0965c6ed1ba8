package io.github.pyconvert;

/**
 * A Java object that stands for a Python object, and goes to Python as that object.
 *
 * <p>A class that implements this and has a constructor taking one {@link Py} is a conversion target.
 */
public interface PyWrapper {

    Py py();
}
