/** Internal: rules for pandas. */
@NullMarked
package io.github.pyconvert.rules.pandas;

import org.jspecify.annotations.NullMarked;
