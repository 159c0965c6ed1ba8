/** Rules for the value types that Python has no class for. */
@NullMarked
package io.github.pyconvert.rules.values;

import org.jspecify.annotations.NullMarked;
