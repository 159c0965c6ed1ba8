/** Internal: rules for ctypes. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.ctypes;
