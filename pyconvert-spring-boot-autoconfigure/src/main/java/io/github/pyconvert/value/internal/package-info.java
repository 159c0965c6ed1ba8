/** Internal: shared by pyconvert's own packages, and free to change in any release. */
@NullMarked
package io.github.pyconvert.value.internal;

import org.jspecify.annotations.NullMarked;
