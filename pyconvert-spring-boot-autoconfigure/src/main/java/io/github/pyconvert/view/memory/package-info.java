/** Internal: views of memory that Python owns. */
@NullMarked
package io.github.pyconvert.view.memory;

import org.jspecify.annotations.NullMarked;
