/** Internal: rules that turn Java values into Python's own. */
@NullMarked
package io.github.pyconvert.rules.outbound;

import org.jspecify.annotations.NullMarked;
