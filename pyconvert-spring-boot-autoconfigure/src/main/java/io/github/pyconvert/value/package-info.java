/** Immutable Java counterparts of Python values that the JDK has no type for. */
@NullMarked
package io.github.pyconvert.value;

import org.jspecify.annotations.NullMarked;
