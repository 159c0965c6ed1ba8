/** Internal: rule beans under their names, and their order of trial in either direction. */
@NullMarked
package io.github.pyconvert.table;

import org.jspecify.annotations.NullMarked;
