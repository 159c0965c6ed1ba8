/** Internal: checks converted values against Jakarta Validation constraints. */
@NullMarked
package io.github.pyconvert.constraints;

import org.jspecify.annotations.NullMarked;
