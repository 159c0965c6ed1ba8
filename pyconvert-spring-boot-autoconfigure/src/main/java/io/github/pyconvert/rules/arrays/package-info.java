/** Internal: rules for the buffer protocol and the array interfaces. */
@NullMarked
package io.github.pyconvert.rules.arrays;

import org.jspecify.annotations.NullMarked;
