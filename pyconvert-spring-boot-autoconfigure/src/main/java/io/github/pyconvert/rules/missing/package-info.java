/** Internal: rules for absent values. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.missing;
