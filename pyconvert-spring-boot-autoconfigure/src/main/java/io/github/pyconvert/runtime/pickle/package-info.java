/** Internal: the few pickle opcodes that carry requests and replies. Nothing here builds an object from a name. */
@NullMarked
package io.github.pyconvert.runtime.pickle;

import org.jspecify.annotations.NullMarked;
