/** Internal: rules for pandas. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.pandas;
