/** Tables and columns that come through Arrow's C interfaces. */
@NullMarked
package io.github.pyconvert.rules.arrow;

import org.jspecify.annotations.NullMarked;
