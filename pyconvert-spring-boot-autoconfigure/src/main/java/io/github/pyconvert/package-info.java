/** The API: call Python through {@code Python} and {@code Py}, and decide conversions with {@code PyRule}. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert;
