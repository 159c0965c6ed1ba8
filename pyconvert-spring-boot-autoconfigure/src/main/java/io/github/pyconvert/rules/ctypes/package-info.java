/** Internal: rules for ctypes. */
@NullMarked
package io.github.pyconvert.rules.ctypes;

import org.jspecify.annotations.NullMarked;
