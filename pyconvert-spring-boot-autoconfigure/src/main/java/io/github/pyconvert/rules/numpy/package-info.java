/** Internal: rules for numpy's scalars. */
@NullMarked
package io.github.pyconvert.rules.numpy;

import org.jspecify.annotations.NullMarked;
