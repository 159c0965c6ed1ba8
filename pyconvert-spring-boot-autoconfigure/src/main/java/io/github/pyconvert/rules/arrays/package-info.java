/** Internal: rules for the buffer protocol and the array interfaces. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.arrays;
