/** Internal: checks Jakarta Validation constraints on converted values. */
@NullMarked
package io.github.pyconvert.engine.constraints;

import org.jspecify.annotations.NullMarked;
