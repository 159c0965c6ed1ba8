/** Internal: checks converted values against Jakarta Validation constraints. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.constraints;
