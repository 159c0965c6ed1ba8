/** Internal: exact arithmetic, and primitive arrays of any type. It knows nothing of Python or of options. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.numbers;
