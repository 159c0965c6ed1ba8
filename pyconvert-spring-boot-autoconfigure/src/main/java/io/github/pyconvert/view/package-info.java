/** Live views of Python objects. Each is a conversion target, works from any thread, and goes back to Python as the
 * object that it shows. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.view;
