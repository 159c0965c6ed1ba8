/** Internal: rules for absent values. */
@NullMarked
package io.github.pyconvert.rules.missing;

import org.jspecify.annotations.NullMarked;
