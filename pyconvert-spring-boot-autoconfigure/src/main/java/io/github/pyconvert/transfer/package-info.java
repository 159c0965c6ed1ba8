/** Internal: moves values from Python in bulk. Sibling values are read together and kept as columns, so the number of
 * crossings grows with the number of chunks, never with the number of elements. */
@NullMarked
package io.github.pyconvert.transfer;

import org.jspecify.annotations.NullMarked;
