/** The API: call Python through {@code Python} and {@code Py}, and decide conversions with {@code PyRule}. */
@NullMarked
package io.github.pyconvert;

import org.jspecify.annotations.NullMarked;
