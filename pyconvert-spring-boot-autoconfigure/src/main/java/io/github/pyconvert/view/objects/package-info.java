/** Internal: views of callables, exceptions and other single objects. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.view.objects;
