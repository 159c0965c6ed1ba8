/** Immutable Java counterparts of Python values that the JDK has no type for. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.value;
