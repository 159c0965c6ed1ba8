/** Internal: the casts, which are tried after every other rule. */
@NullMarked
package io.github.pyconvert.rules.casts;

import org.jspecify.annotations.NullMarked;
