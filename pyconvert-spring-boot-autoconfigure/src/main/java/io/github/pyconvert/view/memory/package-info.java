/** Internal: views of memory that Python owns. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.view.memory;
